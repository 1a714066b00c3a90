! The functions of meander.h as Fortran sees them. Private to module meander.
module meander_bindings
  use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int8_t, c_int32_t, c_int64_t, c_ptr, c_size_t
  implicit none

  integer, parameter :: dp = c_double, i4 = c_int32_t, i8 = c_int64_t

  abstract interface
    integer(c_int) function c_points(m, n, dim, ids, coords, weights, groups, parts, positions) bind(c)
      import
      type(c_ptr), value :: m, ids, coords, weights, groups, parts, positions
      integer(i8), value :: n
      integer(c_int), value :: dim
    end function
    integer(c_int) function c_two_pointers(object, a, b) bind(c)
      import
      type(c_ptr), value :: object, a, b
    end function
  end interface

  ! Each is written out, because gfortran 12 loses the value attribute of a
  ! procedure(...), bind(c) declaration from its second call on.
  interface
    subroutine c_destroy(object) bind(c, name='meander_destroy')
      import
      type(c_ptr), value :: object
    end subroutine
    subroutine c_plan_destroy(object) bind(c, name='meander_plan_destroy')
      import
      type(c_ptr), value :: object
    end subroutine
    subroutine c_cuts_destroy(object) bind(c, name='meander_cuts_destroy')
      import
      type(c_ptr), value :: object
    end subroutine
    subroutine c_free(object) bind(c, name='meander_free')
      import
      type(c_ptr), value :: object
    end subroutine
    integer(c_int) function c_refuse(object, a) bind(c, name='meander_refuse')
      import
      type(c_ptr), value :: object, a
    end function
    integer(c_int) function c_get_summary(object, a) bind(c, name='meander_get_summary')
      import
      type(c_ptr), value :: object, a
    end function
    integer(c_int) function c_get_cuts(object, a) bind(c, name='meander_get_cuts')
      import
      type(c_ptr), value :: object, a
    end function
    integer(c_int) function c_plan_counts(object, a) bind(c, name='meander_plan_counts')
      import
      type(c_ptr), value :: object, a
    end function
    integer(c_int) function c_plan_parts(object, a) bind(c, name='meander_plan_parts')
      import
      type(c_ptr), value :: object, a
    end function
    integer(c_int) function c_plan_exports(object, a, b) bind(c, name='meander_plan_exports')
      import
      type(c_ptr), value :: object, a, b
    end function
    integer(c_int) function c_plan_imports(object, a, b) bind(c, name='meander_plan_imports')
      import
      type(c_ptr), value :: object, a, b
    end function
    integer(c_int) function c_cuts_shape(object, a, b) bind(c, name='meander_cuts_shape')
      import
      type(c_ptr), value :: object, a, b
    end function
    integer(c_int) function c_cuts_save(object, a, b) bind(c, name='meander_cuts_save')
      import
      type(c_ptr), value :: object, a, b
    end function
    integer(c_int) function c_set_method(m, setting) bind(c, name='meander_set_method')
      import
      type(c_ptr), value :: m
      integer(c_int), value :: setting
    end function
    integer(c_int) function c_set_frame(m, setting) bind(c, name='meander_set_frame')
      import
      type(c_ptr), value :: m
      integer(c_int), value :: setting
    end function
    integer(c_int) function c_set_threads(m, setting) bind(c, name='meander_set_threads')
      import
      type(c_ptr), value :: m
      integer(c_int), value :: setting
    end function
    integer(c_int) function c_set_tolerance(m, setting) bind(c, name='meander_set_tolerance')
      import
      type(c_ptr), value :: m
      real(dp), value :: setting
    end function
    integer(c_int) function c_set_move_cost(m, setting) bind(c, name='meander_set_move_cost')
      import
      type(c_ptr), value :: m
      real(dp), value :: setting
    end function
    integer(c_int) function c_set_parts(m, parts, array) bind(c, name='meander_set_parts')
      import
      type(c_ptr), value :: m, array
      integer(i4), value :: parts
    end function
    integer(c_int) function c_get_loads(m, parts, array) bind(c, name='meander_get_loads')
      import
      type(c_ptr), value :: m, array
      integer(i4), value :: parts
    end function
    integer(c_int) function c_rank_of_part(m, parts, array) bind(c, name='meander_rank_of_part')
      import
      type(c_ptr), value :: m, array
      integer(i4), value :: parts
    end function
    integer(c_int) function c_set_bounds(object, dim, lo, hi) bind(c, name='meander_set_bounds')
      import
      type(c_ptr), value :: object, lo, hi
      integer(c_int), value :: dim
    end function
    integer(c_int) function c_cuts_bounds(object, dim, lo, hi) bind(c, name='meander_cuts_bounds')
      import
      type(c_ptr), value :: object, lo, hi
      integer(c_int), value :: dim
    end function
    integer(c_int) function c_partition(m, n, dim, ids, coords, weights, groups, parts, positions) &
        bind(c, name='meander_partition_ex')
      import
      type(c_ptr), value :: m, ids, coords, weights, groups, parts, positions
      integer(i8), value :: n
      integer(c_int), value :: dim
    end function
    integer(c_int) function c_repartition(m, n, dim, ids, coords, weights, groups, parts, positions) &
        bind(c, name='meander_repartition_ex')
      import
      type(c_ptr), value :: m, ids, coords, weights, groups, parts, positions
      integer(i8), value :: n
      integer(c_int), value :: dim
    end function
    integer(c_int) function c_encode(dim, level, n, from, to) bind(c, name='meander_hilbert_encode')
      import
      integer(c_int), value :: dim, level
      integer(i8), value :: n
      type(c_ptr), value :: from, to
    end function
    integer(c_int) function c_decode(dim, level, n, from, to) bind(c, name='meander_hilbert_decode')
      import
      integer(c_int), value :: dim, level
      integer(i8), value :: n
      type(c_ptr), value :: from, to
    end function
    integer(c_int) function c_create(comm, m) bind(c, name='meander_create_fortran')
      import
      integer(c_int), value :: comm
      type(c_ptr) :: m
    end function
    type(c_ptr) function c_error(m) bind(c, name='meander_error')
      import
      type(c_ptr), value :: m
    end function
    integer(c_int) function c_release(m) bind(c, name='meander_release')
      import
      type(c_ptr), value :: m
    end function
    integer(c_int) function c_refine(m, n, ids, weights, offsets, neighbors, edge_weights, home, parts) &
        bind(c, name='meander_refine_ex')
      import
      type(c_ptr), value :: m, ids, weights, offsets, neighbors, edge_weights, home, parts
      integer(i8), value :: n
    end function
    integer(c_int) function c_evaluate(m, n, ids, weights, offsets, neighbors, edge_weights, parts) &
        bind(c, name='meander_evaluate')
      import
      type(c_ptr), value :: m, ids, weights, offsets, neighbors, edge_weights, parts
      integer(i8), value :: n
    end function
    integer(c_int) function c_get_connectivity(m, parts, neighbors, pieces) bind(c, name='meander_get_connectivity')
      import
      type(c_ptr), value :: m, neighbors, pieces
      integer(i4), value :: parts
    end function
    integer(c_int) function c_plan_create(m, n, parts, plan) bind(c, name='meander_plan_create')
      import
      type(c_ptr), value :: m, parts
      integer(i8), value :: n
      type(c_ptr) :: plan
    end function
    integer(c_int) function c_move(m, plan, direction, item_size, src, dst) bind(c, name='meander_move')
      import
      type(c_ptr), value :: m, plan, src, dst
      integer(c_int), value :: direction
      integer(i8), value :: item_size
    end function
    integer(c_int) function c_move_varying(m, plan, direction, value_size, offsets, values, new_offsets, &
                                           new_values) bind(c, name='meander_move_varying')
      import
      type(c_ptr), value :: m, plan, offsets, values, new_offsets
      integer(c_int), value :: direction
      integer(i8), value :: value_size
      type(c_ptr) :: new_values
    end function
    integer(c_int) function c_cuts_owners(cuts, n, dim, coords, parts) bind(c, name='meander_cuts_owners')
      import
      type(c_ptr), value :: cuts, coords, parts
      integer(i8), value :: n
      integer(c_int), value :: dim
    end function
    integer(c_int) function c_cuts_touching(cuts, dim, lo, hi, capacity, parts, count) &
        bind(c, name='meander_cuts_touching')
      import
      type(c_ptr), value :: cuts, lo, hi, parts
      integer(c_int), value :: dim
      integer(i4), value :: capacity
      integer(i4) :: count
    end function
    integer(c_int) function c_cuts_load(length, bytes, cuts) bind(c, name='meander_cuts_load')
      import
      integer(i8), value :: length
      integer(c_int8_t), intent(in) :: bytes(*)
      type(c_ptr) :: cuts
    end function
    integer(c_int) function c_encode_floats(dim, level, n, coords, origin, scale, keys) &
        bind(c, name='meander_hilbert_encode_floats')
      import
      integer(c_int), value :: dim, level
      integer(i8), value :: n
      type(c_ptr), value :: coords, origin, keys
      real(dp), value :: scale
    end function
    integer(c_int) function c_mpi_version(major, minor) bind(c, name='MPI_Get_version')
      import
      integer(c_int) :: major, minor
    end function
    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface
end module
