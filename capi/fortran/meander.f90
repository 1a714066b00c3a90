! The Fortran 2008 face of libmeander. meander.h is the contract: each procedure
! here has the rules of the C function of the same name, and returns its status.
!
! Coordinates are coords(dim, n). Parts and ranks count from 0, as in MPI, and so
! do default ids and positions on the curve. Indices of items count from 1.
! Offsets may start at any number: offsets(1) stands for the first element.
module meander
  use, intrinsic :: iso_c_binding, only: c_char, c_f_pointer, c_loc, c_null_char, c_null_ptr
  use mpi_f08, only: MPI_Comm
  use meander_bindings
  use meander_views
  implicit none
  private
  public :: meander_error, meander_hilbert_encode, meander_hilbert_decode, meander_hilbert_encode_floats

  integer, parameter, public :: MEANDER_OK = 0, MEANDER_ERR_ARGUMENT = 1, MEANDER_ERR_OPTIONS = 2, &
    MEANDER_ERR_MISMATCH = 3, MEANDER_ERR_LENGTH = 4, MEANDER_ERR_COORDINATE = 5, MEANDER_ERR_WEIGHT = 6, &
    MEANDER_ERR_PART = 7, MEANDER_ERR_GRAPH = 8, MEANDER_ERR_NO_RESULT = 9, MEANDER_ERR_NO_CUTS = 10, &
    MEANDER_ERR_DAMAGED = 11, MEANDER_ERR_RANGE = 12, MEANDER_ERR_MPI = 13, MEANDER_ERR_MPI_FAMILY = 14, &
    MEANDER_ERR_FORKED = 15, MEANDER_ERR_INTERNAL = 16
  integer, parameter, public :: MEANDER_SORT = 0, MEANDER_SELECT = 1
  integer, parameter, public :: MEANDER_ALIGNED = 0, MEANDER_INERTIAL = 1

  type, bind(c), public :: meander_summary
    real(dp) :: imbalance
    integer(i4) :: parts, empty_parts, unavoidable, disconnected_parts
    real(dp) :: edge_cut
    integer(i8) :: volume, moved_points
    real(dp) :: moved_weight, moved_floor
  end type

  type, bind(c), public :: meander_counts
    integer(i8) :: before = 0, after = 0, exports = 0, imports = 0
  end type

  type, public :: meander_partitioner
    private
    type(c_ptr) :: c = c_null_ptr
  contains
    generic :: create => create_f08, create_integer
    procedure :: destroy, release, refuse
    generic :: set_parts => set_count, set_sizes
    procedure :: set_method, set_tolerance, set_frame, set_bounds, set_threads, set_move_cost
    procedure :: partition, repartition, refine, evaluate
    procedure :: get_summary, get_loads, get_connectivity, get_cuts
    procedure :: rank_of_part, plan_create, move_bytes
    ! An allocatable array whose last index is the item is replaced by the moved one.
    generic :: move => move_real, move_real_rows, move_int32, move_int32_rows, move_int64, move_int64_rows
    generic :: move_varying => move_varying_real, move_varying_int32, move_varying_int64
    procedure, private :: create_f08, create_integer, set_count, set_sizes
    procedure, private :: move_real, move_real_rows, move_int32, move_int32_rows, move_int64, move_int64_rows
    procedure, private :: move_varying_real, move_varying_int32, move_varying_int64
  end type

  type, public :: meander_plan
    type(meander_counts) :: counts
    type(c_ptr), private :: c = c_null_ptr
  contains
    procedure :: destroy => plan_destroy, parts => plan_parts, exports => plan_exports, imports => plan_imports
  end type

  type, public :: meander_cuts
    integer :: dim = 0, parts = 0
    type(c_ptr), private :: c = c_null_ptr
  contains
    procedure :: destroy => cuts_destroy, bounds => cuts_bounds, owners => cuts_owners
    procedure :: touching => cuts_touching, save => cuts_save, load => cuts_load
  end type

contains

  ! ---- Handles ----

  integer function create_f08(m, comm) result(status)
    class(meander_partitioner), intent(out) :: m
    type(MPI_Comm), intent(in) :: comm
    status = m%create(int(comm%MPI_VAL))
  end function

  integer function create_integer(m, comm) result(status)
    class(meander_partitioner), intent(out) :: m
    integer, intent(in) :: comm
    integer(c_int) :: major, minor
    ! Naming a C function of MPI makes the loader put the program's MPI ahead of the
    ! library's. If they differ, create can then say so; otherwise MPI_Init would crash.
    status = MEANDER_ERR_MPI
    if (c_mpi_version(major, minor) == 0) status = c_create(int(comm, c_int), m%c)
  end function

  subroutine destroy(m)
    class(meander_partitioner), intent(inout) :: m
    call c_destroy(m%c)
    m%c = c_null_ptr
  end subroutine

  ! Why this thread's last call failed, or '' if it did not.
  function meander_error() result(text)
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(c_error(c_null_ptr), letters, [c_strlen(c_error(c_null_ptr))])
    allocate(character(size(letters)) :: text)
    text = transfer(letters, text)
  end function

  integer function release(m) result(status)
    class(meander_partitioner), intent(in) :: m
    status = c_release(m%c)
  end function

  integer function refuse(m, reason) result(status)
    class(meander_partitioner), intent(in) :: m
    character(*), intent(in) :: reason
    character(kind=c_char), target :: letters(len(reason) + 1)
    letters = transfer(reason // c_null_char, letters)
    status = c_refuse(m%c, c_loc(letters))
  end function

  ! ---- Settings ----

  integer function set_count(m, parts) result(status)
    class(meander_partitioner), intent(in) :: m
    integer, intent(in) :: parts
    status = c_set_parts(m%c, int(parts, i4), c_null_ptr)
  end function

  integer function set_sizes(m, sizes) result(status)
    class(meander_partitioner), intent(in) :: m
    real(dp), intent(in), contiguous, target :: sizes(:)
    status = c_set_parts(m%c, size(sizes, kind=i4), at(view_real(sizes)))
  end function

  integer function set_method(m, method) result(status)
    class(meander_partitioner), intent(in) :: m
    integer, intent(in) :: method
    status = c_set_method(m%c, int(method, c_int))
  end function

  integer function set_tolerance(m, tolerance) result(status)
    class(meander_partitioner), intent(in) :: m
    real(dp), intent(in) :: tolerance
    status = c_set_tolerance(m%c, tolerance)
  end function

  integer function set_frame(m, frame) result(status)
    class(meander_partitioner), intent(in) :: m
    integer, intent(in) :: frame
    status = c_set_frame(m%c, int(frame, c_int))
  end function

  ! Empty arrays restore the default.
  integer function set_bounds(m, lo, hi) result(status)
    class(meander_partitioner), intent(in) :: m
    real(dp), intent(in), contiguous, target :: lo(:), hi(:)
    status = c_set_bounds(m%c, common_dim(size(lo), size(hi)), at(view_real(lo)), at(view_real(hi)))
  end function

  integer function set_threads(m, threads) result(status)
    class(meander_partitioner), intent(in) :: m
    integer, intent(in) :: threads
    status = c_set_threads(m%c, int(threads, c_int))
  end function

  integer function set_move_cost(m, cost) result(status)
    class(meander_partitioner), intent(in) :: m
    real(dp), intent(in) :: cost
    status = c_set_move_cost(m%c, cost)
  end function

  ! ---- Partitioning ----

  integer function partition(m, coords, parts, ids, weights, groups, positions) result(status)
    class(meander_partitioner), intent(in) :: m
    real(dp), intent(in), contiguous, target :: coords(:, :)
    integer(i4), intent(inout), contiguous, target :: parts(:)
    integer(i8), intent(in), contiguous, target, optional :: ids(:), groups(:)
    real(dp), intent(in), contiguous, target, optional :: weights(:)
    integer(i8), intent(inout), contiguous, target, optional :: positions(:)
    status = run_points(m, c_partition, view_rows(coords), view_int32(parts), view_int64(ids), view_real(weights), &
                        view_int64(groups), view_int64(positions))
  end function

  integer function repartition(m, coords, parts, ids, weights, groups, positions) result(status)
    class(meander_partitioner), intent(in) :: m
    real(dp), intent(in), contiguous, target :: coords(:, :)
    integer(i4), intent(inout), contiguous, target :: parts(:)
    integer(i8), intent(in), contiguous, target, optional :: ids(:), groups(:)
    real(dp), intent(in), contiguous, target, optional :: weights(:)
    integer(i8), intent(inout), contiguous, target, optional :: positions(:)
    status = run_points(m, c_repartition, view_rows(coords), view_int32(parts), view_int64(ids), view_real(weights), &
                        view_int64(groups), view_int64(positions))
  end function

  integer function run_points(m, run, coords, parts, ids, weights, groups, positions) result(status)
    class(meander_partitioner), intent(in) :: m
    procedure(c_points) :: run
    type(array_view), intent(in) :: coords, parts, ids, weights, groups, positions
    status = check_sizes(m, coords%count, [parts, ids, weights, groups, positions], &
                         [character(9) :: 'parts', 'ids', 'weights', 'groups', 'positions'])
    if (status /= MEANDER_OK) return
    status = run(m%c, coords%count, int(coords%width, c_int), at(ids), at(coords), at(weights), at(groups), &
                 at(parts), at(positions))
  end function

  integer function refine(m, offsets, neighbors, parts, ids, weights, edge_weights, home) result(status)
    class(meander_partitioner), intent(in) :: m
    integer(i8), intent(in) :: offsets(:)
    integer(i8), intent(in), contiguous, target :: neighbors(:)
    integer(i4), intent(inout), contiguous, target :: parts(:)
    integer(i8), intent(in), contiguous, target, optional :: ids(:)
    real(dp), intent(in), contiguous, target, optional :: weights(:), edge_weights(:)
    integer(i4), intent(in), contiguous, target, optional :: home(:)
    integer(i8), allocatable, target :: rows(:)
    integer(i8) :: n
    n = size(parts, kind=i8)
    status = check_sizes(m, n, [view_int64(ids), view_real(weights), view_int32(home)], &
                         [character(7) :: 'ids', 'weights', 'home'])
    if (status == MEANDER_OK) status = check_rows(m, n, offsets, [view_int64(neighbors), &
                                                  view_real(edge_weights)], rows)
    if (status /= MEANDER_OK) return
    status = c_refine(m%c, n, at(view_int64(ids)), at(view_real(weights)), c_loc(rows), at(view_int64(neighbors)), &
                      at(view_real(edge_weights)), at(view_int32(home)), at(view_int32(parts)))
  end function

  integer function evaluate(m, parts, offsets, neighbors, ids, weights, edge_weights) result(status)
    class(meander_partitioner), intent(in) :: m
    integer(i4), intent(in), contiguous, target :: parts(:)
    integer(i8), intent(in), optional :: offsets(:)
    integer(i8), intent(in), contiguous, target, optional :: neighbors(:), ids(:)
    real(dp), intent(in), contiguous, target, optional :: weights(:), edge_weights(:)
    integer(i8), allocatable, target :: rows(:)
    integer(i8) :: n
    type(c_ptr) :: first_row
    n = size(parts, kind=i8)
    first_row = c_null_ptr
    status = check_sizes(m, n, [view_int64(ids), view_real(weights)], [character(7) :: 'ids', 'weights'])
    if (status == MEANDER_OK .and. present(offsets)) then
      status = check_rows(m, n, offsets, [view_int64(neighbors), view_real(edge_weights)], rows)
      if (status == MEANDER_OK) first_row = c_loc(rows)
    end if
    if (status /= MEANDER_OK) return
    status = c_evaluate(m%c, n, at(view_int64(ids)), at(view_real(weights)), first_row, &
                        at(view_int64(neighbors)), at(view_real(edge_weights)), at(view_int32(parts)))
  end function

  ! C cannot see the size of an array. A wrong one is refused on all ranks.
  integer function check_sizes(m, wanted, arrays, names) result(status)
    class(meander_partitioner), intent(in) :: m
    integer(i8), intent(in) :: wanted
    type(array_view), intent(in) :: arrays(:)
    character(*), intent(in) :: names(:)
    character(100) :: reason
    integer :: i
    status = MEANDER_OK
    do i = 1, size(arrays)
      if (arrays(i)%count == absent .or. arrays(i)%count == wanted) cycle
      write (reason, '(2a, i0, a, i0)') trim(names(i)), ' has size ', arrays(i)%count, ' in place of ', wanted
      status = m%refuse(trim(reason))
      return
    end do
  end function

  ! Checks n rows against the arrays that they index, and counts them from 0.
  integer function check_rows(m, n, offsets, indexed, rows) result(status)
    class(meander_partitioner), intent(in) :: m
    integer(i8), intent(in) :: n, offsets(:)
    type(array_view), intent(in) :: indexed(:)
    integer(i8), allocatable, intent(out) :: rows(:)
    status = MEANDER_OK
    if (n == 0 .and. size(offsets) == 0) then
      rows = [0_i8]
    else if (size(offsets, kind=i8) /= n + 1) then
      status = m%refuse('offsets must have one element more than there are items')
    else
      rows = offsets - offsets(1)
      if (any(indexed%count /= absent .and. indexed%count < rows(n + 1))) &
        status = m%refuse('offsets run past the end of an array that they index')
    end if
  end function

  ! Arrays that differ in dimension give one that C refuses.
  integer(c_int) function common_dim(a, b)
    integer, intent(in) :: a, b
    common_dim = int(merge(a, -1, a == b), c_int)
  end function

  ! ---- Results ----

  integer function get_summary(m, summary) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_summary), intent(out), target :: summary
    status = c_get_summary(m%c, c_loc(summary))
  end function

  ! loads(p) is the weight of part p, from 0.
  integer function get_loads(m, loads) result(status)
    class(meander_partitioner), intent(in) :: m
    real(dp), allocatable, intent(out), target :: loads(:)
    type(meander_summary) :: summary
    status = m%get_summary(summary)
    if (status /= MEANDER_OK) return
    allocate(loads(0:summary%parts - 1))
    status = c_get_loads(m%c, summary%parts, c_loc(loads))
  end function

  integer function get_connectivity(m, neighbors, pieces) result(status)
    class(meander_partitioner), intent(in) :: m
    integer(i8), allocatable, intent(out), target :: neighbors(:), pieces(:)
    type(meander_summary) :: summary
    status = m%get_summary(summary)
    if (status /= MEANDER_OK) return
    allocate(neighbors(0:summary%parts - 1), pieces(0:summary%parts - 1))
    status = c_get_connectivity(m%c, summary%parts, c_loc(neighbors), c_loc(pieces))
  end function

  ! ---- Moving data ----

  integer function rank_of_part(m, part, rank) result(status)
    class(meander_partitioner), intent(in) :: m
    integer(i4), intent(in) :: part
    integer(c_int), intent(out), target :: rank
    status = c_rank_of_part(m%c, part, c_loc(rank))
  end function

  ! Destroys what plan held before.
  integer function plan_create(m, parts, plan) result(status)
    class(meander_partitioner), intent(in) :: m
    integer(i4), intent(in), contiguous, target :: parts(:)
    type(meander_plan), intent(inout), target :: plan
    call plan%destroy()
    status = c_plan_create(m%c, size(parts, kind=i8), at(view_int32(parts)), plan%c)
    if (status == MEANDER_OK) status = c_plan_counts(plan%c, c_loc(plan%counts))
  end function

  subroutine plan_destroy(plan)
    class(meander_plan), intent(inout) :: plan
    call c_plan_destroy(plan%c)
    plan%c = c_null_ptr
    plan%counts = meander_counts()
  end subroutine

  integer function plan_parts(plan, parts) result(status)
    class(meander_plan), intent(in) :: plan
    integer(i4), allocatable, intent(out), target :: parts(:)
    allocate(parts(plan%counts%after))
    status = c_plan_parts(plan%c, at(view_int32(parts)))
  end function

  integer function plan_exports(plan, items, ranks) result(status)
    class(meander_plan), intent(in) :: plan
    integer(i8), allocatable, intent(out) :: items(:)
    integer(c_int), allocatable, intent(out) :: ranks(:)
    status = list_transfers(plan, c_plan_exports, plan%counts%exports, items, ranks)
  end function

  integer function plan_imports(plan, items, ranks) result(status)
    class(meander_plan), intent(in) :: plan
    integer(i8), allocatable, intent(out) :: items(:)
    integer(c_int), allocatable, intent(out) :: ranks(:)
    status = list_transfers(plan, c_plan_imports, plan%counts%imports, items, ranks)
  end function

  integer function list_transfers(plan, list, n, items, ranks) result(status)
    class(meander_plan), intent(in) :: plan
    procedure(c_two_pointers) :: list
    integer(i8), intent(in) :: n
    integer(i8), allocatable, intent(out), target :: items(:)
    integer(c_int), allocatable, intent(out), target :: ranks(:)
    allocate(items(n), ranks(n))
    status = list(plan%c, at(view_int64(items)), at(view_int32(ranks)))
    if (status == MEANDER_OK) items = items + 1
  end function

  integer(c_int) function direction(back)
    logical, intent(in), optional :: back
    direction = 0
    if (present(back)) direction = merge(1_c_int, 0_c_int, back)
  end function

  integer(i8) function items_in(plan, back)
    type(meander_plan), intent(in) :: plan
    logical, intent(in), optional :: back
    items_in = merge(plan%counts%after, plan%counts%before, direction(back) == 1)
  end function

  integer(i8) function items_out(plan, back)
    type(meander_plan), intent(in) :: plan
    logical, intent(in), optional :: back
    items_out = plan%counts%before + plan%counts%after - items_in(plan, back)
  end function

  ! For any other type: src and dst come from c_loc.
  integer function move_bytes(m, plan, item_size, src, dst, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    integer, intent(in) :: item_size
    type(c_ptr), intent(in) :: src, dst
    logical, intent(in), optional :: back
    status = c_move(m%c, plan%c, direction(back), int(item_size, i8), src, dst)
  end function

  integer function move_view(m, plan, src, dst, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    type(array_view), intent(in) :: src, dst
    logical, intent(in), optional :: back
    status = check_sizes(m, items_in(plan, back), [src], ['the array'])
    if (status /= MEANDER_OK) return
    status = c_move(m%c, plan%c, direction(back), src%width * src%value_size, at(src), at(dst))
  end function

  integer function move_real(m, plan, array, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    real(dp), allocatable, intent(inout), target :: array(:)
    logical, intent(in), optional :: back
    real(dp), allocatable, target :: moved(:)
    allocate(moved(items_out(plan, back)))
    status = move_view(m, plan, view_real(array), view_real(moved), back)
    if (status == MEANDER_OK) call move_alloc(moved, array)
  end function

  integer function move_real_rows(m, plan, array, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    real(dp), allocatable, intent(inout), target :: array(:, :)
    logical, intent(in), optional :: back
    real(dp), allocatable, target :: moved(:, :)
    allocate(moved(size(array, 1), items_out(plan, back)))
    status = move_view(m, plan, view_rows(array), view_rows(moved), back)
    if (status == MEANDER_OK) call move_alloc(moved, array)
  end function

  integer function move_int32(m, plan, array, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    integer(i4), allocatable, intent(inout), target :: array(:)
    logical, intent(in), optional :: back
    integer(i4), allocatable, target :: moved(:)
    allocate(moved(items_out(plan, back)))
    status = move_view(m, plan, view_int32(array), view_int32(moved), back)
    if (status == MEANDER_OK) call move_alloc(moved, array)
  end function

  integer function move_int32_rows(m, plan, array, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    integer(i4), allocatable, intent(inout), target :: array(:, :)
    logical, intent(in), optional :: back
    integer(i4), allocatable, target :: moved(:, :)
    allocate(moved(size(array, 1), items_out(plan, back)))
    status = move_view(m, plan, view_rows(array), view_rows(moved), back)
    if (status == MEANDER_OK) call move_alloc(moved, array)
  end function

  integer function move_int64(m, plan, array, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    integer(i8), allocatable, intent(inout), target :: array(:)
    logical, intent(in), optional :: back
    integer(i8), allocatable, target :: moved(:)
    allocate(moved(items_out(plan, back)))
    status = move_view(m, plan, view_int64(array), view_int64(moved), back)
    if (status == MEANDER_OK) call move_alloc(moved, array)
  end function

  integer function move_int64_rows(m, plan, array, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    integer(i8), allocatable, intent(inout), target :: array(:, :)
    logical, intent(in), optional :: back
    integer(i8), allocatable, target :: moved(:, :)
    allocate(moved(size(array, 1), items_out(plan, back)))
    status = move_view(m, plan, view_rows(array), view_rows(moved), back)
    if (status == MEANDER_OK) call move_alloc(moved, array)
  end function

  ! Replaces offsets, from the same first number. moved is for c_free.
  integer function move_varying_view(m, plan, offsets, values, moved, length, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    integer(i8), allocatable, intent(inout) :: offsets(:)
    type(array_view), intent(in) :: values
    type(c_ptr), intent(out) :: moved
    integer(i8), intent(out) :: length(1)
    logical, intent(in), optional :: back
    integer(i8), allocatable, target :: rows(:), new_rows(:)
    status = check_rows(m, items_in(plan, back), offsets, [values], rows)
    if (status /= MEANDER_OK) return
    allocate(new_rows(items_out(plan, back) + 1))
    status = c_move_varying(m%c, plan%c, direction(back), values%value_size, c_loc(rows), at(values), &
                            c_loc(new_rows), moved)
    if (status /= MEANDER_OK) return
    length = new_rows(size(new_rows, kind=i8))
    if (size(offsets) > 0) new_rows = new_rows + offsets(lbound(offsets, 1))
    call move_alloc(new_rows, offsets)
  end function

  integer function move_varying_real(m, plan, offsets, values, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    integer(i8), allocatable, intent(inout) :: offsets(:)
    real(dp), allocatable, intent(inout), target :: values(:)
    logical, intent(in), optional :: back
    real(dp), pointer :: moved(:)
    type(c_ptr) :: memory
    integer(i8) :: length(1)
    status = move_varying_view(m, plan, offsets, view_real(values), memory, length, back)
    if (status /= MEANDER_OK) return
    call c_f_pointer(memory, moved, length)
    values = moved
    call c_free(memory)
  end function

  integer function move_varying_int32(m, plan, offsets, values, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    integer(i8), allocatable, intent(inout) :: offsets(:)
    integer(i4), allocatable, intent(inout), target :: values(:)
    logical, intent(in), optional :: back
    integer(i4), pointer :: moved(:)
    type(c_ptr) :: memory
    integer(i8) :: length(1)
    status = move_varying_view(m, plan, offsets, view_int32(values), memory, length, back)
    if (status /= MEANDER_OK) return
    call c_f_pointer(memory, moved, length)
    values = moved
    call c_free(memory)
  end function

  integer function move_varying_int64(m, plan, offsets, values, back) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_plan), intent(in) :: plan
    integer(i8), allocatable, intent(inout) :: offsets(:)
    integer(i8), allocatable, intent(inout), target :: values(:)
    logical, intent(in), optional :: back
    integer(i8), pointer :: moved(:)
    type(c_ptr) :: memory
    integer(i8) :: length(1)
    status = move_varying_view(m, plan, offsets, view_int64(values), memory, length, back)
    if (status /= MEANDER_OK) return
    call c_f_pointer(memory, moved, length)
    values = moved
    call c_free(memory)
  end function

  ! ---- Look-ups ----

  ! Like load, destroys what cuts held before.
  integer function get_cuts(m, cuts) result(status)
    class(meander_partitioner), intent(in) :: m
    type(meander_cuts), intent(inout), target :: cuts
    call cuts%destroy()
    status = c_get_cuts(m%c, c_loc(cuts%c))
    if (status == MEANDER_OK) status = describe(cuts)
  end function

  integer function cuts_load(cuts, bytes) result(status)
    class(meander_cuts), intent(inout) :: cuts
    integer(c_int8_t), intent(in) :: bytes(:)
    call cuts%destroy()
    status = c_cuts_load(size(bytes, kind=i8), bytes, cuts%c)
    if (status == MEANDER_OK) status = describe(cuts)
  end function

  integer function describe(cuts) result(status)
    class(meander_cuts), intent(inout) :: cuts
    integer(c_int), target :: dim
    integer(i4), target :: parts
    status = c_cuts_shape(cuts%c, c_loc(dim), c_loc(parts))
    cuts%dim = dim
    cuts%parts = parts
  end function

  subroutine cuts_destroy(cuts)
    class(meander_cuts), intent(inout) :: cuts
    call c_cuts_destroy(cuts%c)
    cuts%c = c_null_ptr
    cuts%dim = 0
    cuts%parts = 0
  end subroutine

  integer function cuts_save(cuts, bytes) result(status)
    class(meander_cuts), intent(in) :: cuts
    integer(c_int8_t), allocatable, intent(out) :: bytes(:)
    integer(c_int8_t), pointer :: saved(:)
    integer(i8), target :: length
    type(c_ptr), target :: memory
    status = c_cuts_save(cuts%c, c_loc(length), c_loc(memory))
    if (status /= MEANDER_OK) return
    call c_f_pointer(memory, saved, [length])
    bytes = saved
    call c_free(memory)
  end function

  integer function cuts_bounds(cuts, lo, hi) result(status)
    class(meander_cuts), intent(in) :: cuts
    real(dp), allocatable, intent(out), target :: lo(:), hi(:)
    allocate(lo(cuts%dim), hi(cuts%dim))
    status = c_cuts_bounds(cuts%c, size(lo, kind=c_int), at(view_real(lo)), at(view_real(hi)))
  end function

  integer function cuts_owners(cuts, coords, parts) result(status)
    class(meander_cuts), intent(in) :: cuts
    real(dp), intent(in), contiguous, target :: coords(:, :)
    integer(i4), allocatable, intent(out), target :: parts(:)
    allocate(parts(size(coords, 2, i8)))
    status = c_cuts_owners(cuts%c, size(parts, kind=i8), size(coords, 1, c_int), at(view_rows(coords)), &
                           at(view_int32(parts)))
  end function

  integer function cuts_touching(cuts, lo, hi, parts) result(status)
    class(meander_cuts), intent(in) :: cuts
    real(dp), intent(in), contiguous, target :: lo(:), hi(:)
    integer(i4), allocatable, intent(out) :: parts(:)
    integer(i4), allocatable, target :: room(:)
    integer(i4) :: count
    allocate(room(cuts%parts))
    status = c_cuts_touching(cuts%c, common_dim(size(lo), size(hi)), at(view_real(lo)), at(view_real(hi)), &
                             size(room, kind=i4), at(view_int32(room)), count)
    if (status == MEANDER_OK) parts = room(:count)
  end function

  ! ---- The Hilbert curve ----
  ! points(dim, n) and keys(words, n) hold the bits of unsigned numbers: compare them with blt.

  integer function meander_hilbert_encode(level, points, keys) result(status)
    integer, intent(in) :: level
    integer(i8), intent(in), contiguous, target :: points(:, :)
    integer(i8), allocatable, intent(out), target :: keys(:, :)
    allocate(keys(key_words(size(points, 1), level), size(points, 2, i8)))
    status = c_encode(size(points, 1, c_int), int(level, c_int), size(points, 2, i8), at(view_rows(points)), &
                      at(view_rows(keys)))
  end function

  integer function meander_hilbert_decode(dim, level, keys, points) result(status)
    integer, intent(in) :: dim, level
    integer(i8), intent(in), contiguous, target :: keys(:, :)
    integer(i8), allocatable, intent(out), target :: points(:, :)
    integer(i8) :: n
    allocate(points(dim, size(keys, 2, i8)))
    n = merge(size(keys, 2, i8), -1_i8, size(keys, 1) == key_words(dim, level))
    status = c_decode(int(dim, c_int), int(level, c_int), n, at(view_rows(keys)), at(view_rows(points)))
  end function

  integer function meander_hilbert_encode_floats(level, coords, origin, scale, keys) result(status)
    integer, intent(in) :: level
    real(dp), intent(in), contiguous, target :: coords(:, :), origin(:)
    real(dp), intent(in) :: scale
    integer(i8), allocatable, intent(out), target :: keys(:)
    allocate(keys(size(coords, 2, i8)))
    status = c_encode_floats(common_dim(size(coords, 1), size(origin)), int(level, c_int), size(keys, kind=i8), &
                             at(view_rows(coords)), at(view_real(origin)), scale, at(view_int64(keys)))
  end function

  integer function key_words(dim, level)
    integer, intent(in) :: dim, level
    key_words = (dim * min(level, 64) + 63) / 64
  end function
end module
