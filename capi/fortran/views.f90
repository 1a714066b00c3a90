! Arrays of any type as an address and a shape. Private to module meander.
module meander_views
  use, intrinsic :: iso_c_binding, only: c_loc, c_null_ptr, c_ptr
  use meander_bindings, only: dp, i4, i8
  implicit none
  private
  public :: view_rows, view_real, view_int32, view_int64, at

  integer(i8), parameter, public :: absent = -1

  ! count items, each of width values of value_size bytes.
  type, public :: array_view
    integer(i8) :: count = absent, width = 1, value_size = 0
    type(c_ptr) :: address = c_null_ptr
  end type

  ! Every array must be a contiguous target. Those of rank 1 may be absent, which
  ! rules out a generic name for them.
  interface view_rows
    module procedure view_real_rows, view_int32_rows, view_int64_rows
  end interface

contains

  type(c_ptr) function at(v)
    type(array_view), intent(in) :: v
    at = v%address
  end function

  type(array_view) function view_real(a) result(v)
    real(dp), intent(in), target, optional :: a(:)
    v = array_view()
    if (present(a)) v = array_view(size(a, kind=i8), 1, storage_size(a) / 8)
    if (v%count > 0) v%address = c_loc(a(1))
  end function

  type(array_view) function view_real_rows(a) result(v)
    real(dp), intent(in), target :: a(:, :)
    v = array_view(size(a, 2, i8), size(a, 1, i8), storage_size(a) / 8)
    if (size(a, kind=i8) > 0) v%address = c_loc(a(1, 1))
  end function

  type(array_view) function view_int32(a) result(v)
    integer(i4), intent(in), target, optional :: a(:)
    v = array_view()
    if (present(a)) v = array_view(size(a, kind=i8), 1, storage_size(a) / 8)
    if (v%count > 0) v%address = c_loc(a(1))
  end function

  type(array_view) function view_int32_rows(a) result(v)
    integer(i4), intent(in), target :: a(:, :)
    v = array_view(size(a, 2, i8), size(a, 1, i8), storage_size(a) / 8)
    if (size(a, kind=i8) > 0) v%address = c_loc(a(1, 1))
  end function

  type(array_view) function view_int64(a) result(v)
    integer(i8), intent(in), target, optional :: a(:)
    v = array_view()
    if (present(a)) v = array_view(size(a, kind=i8), 1, storage_size(a) / 8)
    if (v%count > 0) v%address = c_loc(a(1))
  end function

  type(array_view) function view_int64_rows(a) result(v)
    integer(i8), intent(in), target :: a(:, :)
    v = array_view(size(a, 2, i8), size(a, 1, i8), storage_size(a) / 8)
    if (size(a, kind=i8) > 0) v%address = c_loc(a(1, 1))
  end function
end module
