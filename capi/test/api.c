/* Every function of meander.h, on 3 ranks. Ranks 0 and 1 hold alternate points
 * of a line of 12, and rank 2 holds none and passes NULL. */
#include <math.h>
#include <string.h>

#include "check.h"

enum { TOTAL = 12, LOCAL = TOTAL / 2 };

static int rank;
static meander *m;
static int64_t n, *ids;
static double *coords;
static int32_t *parts;

#define MINE(array) (n > 0 ? (array) : NULL)
#define EACH(i) for (int i = 0; i < n; i++)
#define FAILS(call, status, text) CHECK((call) == MEANDER_ERR_##status && strstr(meander_error(NULL), text))

static int partition(void) { return meander_partition(m, n, 1, ids, coords, NULL, parts); }

static meander_summary summary(void) {
    meander_summary s;
    OK(meander_get_summary(m, &s));
    return s;
}

static void test_defaults(void) {
    double loads[3];
    int64_t positions[LOCAL];
    FAILS(meander_get_loads(m, 3, loads), NO_RESULT, "nothing has been");
    OK(meander_partition_ex(m, n, 1, ids, coords, NULL, NULL, parts, MINE(positions)));
    EACH(i) CHECK(parts[i] == ids[i] / 4 && positions[i] == ids[i]);
    CHECK(summary().imbalance == 1 && summary().parts == 3 && *meander_error(m) == '\0');
    OK(meander_get_loads(m, 3, loads));
    CHECK(loads[0] == 4 && loads[1] == 4 && loads[2] == 4);
    FAILS(meander_get_loads(m, 2, loads), LENGTH, "there are 3");
    OK(meander_partition(m, 0, 3, NULL, NULL, NULL, NULL));
    CHECK(summary().empty_parts == 3 && strcmp(meander_version(), MEANDER_VERSION) == 0);
}

static void test_settings(void) {
    double sizes[] = {1, 0, 3};
    OK(meander_set_parts(m, 3, sizes));
    sizes[0] = NAN; /* the handle has its own copy */
    FAILS(meander_set_parts(m, 3, sizes), OPTIONS, "part 0");
    FAILS(meander_set_parts(m, -1, NULL), OPTIONS, "-1");
    FAILS(meander_set_parts(m, 1, sizes + 1), OPTIONS, "size 0");
    FAILS(meander_set_method(m, (meander_method)7), OPTIONS, "method");
    FAILS(meander_set_frame(m, (meander_frame)7), OPTIONS, "frame");
    FAILS(meander_set_tolerance(m, 0.5), OPTIONS, "tolerance");
    FAILS(meander_set_threads(m, 0), OPTIONS, "threads");
    FAILS(meander_set_move_cost(m, NAN), OPTIONS, "move cost");
    FAILS(meander_set_bounds(m, 1, sizes + 2, sizes + 1), OPTIONS, "axis 0");
    OK(meander_set_method(m, MEANDER_SELECT));
    OK(partition());
    EACH(i) CHECK(parts[i] == (ids[i] < 3 ? 0 : 2));

    OK(meander_set_bounds(m, 1, sizes + 1, sizes + 2));
    OK(meander_set_frame(m, MEANDER_INERTIAL));
    FAILS(partition(), OPTIONS, "");
    OK(meander_set_bounds(m, 0, NULL, NULL));
    OK(partition());
}

static void test_groups(void) {
    int64_t groups[LOCAL];
    EACH(i) groups[i] = ids[i] < 10 ? 5 : -1;
    OK(meander_set_parts(m, 2, NULL));
    OK(meander_partition_ex(m, n, 1, ids, coords, NULL, MINE(groups), parts, NULL));
    EACH(i) CHECK(parts[i] == (ids[i] >= 10));
}

/* Each fault is on one rank only. */
static void test_errors(void) {
    double weights[LOCAL] = {1, 1, rank == 1 ? -1 : 1, 1, 1, 1}, far[LOCAL] = {0, rank == 0 ? INFINITY : 0};
    meander *never = m;
    EACH(i) parts[i] = -99;
    FAILS(meander_partition(m, n, 1, ids, coords, MINE(weights), parts), WEIGHT, "rank 1");
    FAILS(meander_partition(m, n, 1, ids, MINE(far), NULL, parts), COORDINATE, "rank 0");
    FAILS(meander_partition(m, rank == 2 ? -1 : n, 1, ids, coords, NULL, parts), ARGUMENT, "rank 2: bad argument: n is -1");
    FAILS(meander_partition(m, rank == 1 ? INT64_MAX : n, 1, ids, coords, NULL, parts), ARGUMENT, "rank 1");
    FAILS(meander_partition(m, n, rank == 1 ? -3 : 1, ids, coords, NULL, parts), ARGUMENT, "dim is -3");
    FAILS(meander_partition(m, n, 1, ids, rank == 1 ? NULL : coords, NULL, parts), ARGUMENT, "coords is NULL");
    FAILS(meander_repartition(m, n, 1, ids, coords, NULL, parts), PART, "99");
    FAILS(rank == 1 ? meander_refuse(m, "no mesh") : partition(), ARGUMENT, "no mesh");
    FAILS(rank == 2 ? meander_evaluate(m, 0, NULL, NULL, NULL, NULL, NULL, NULL) : partition(), MISMATCH, "different");
    OK(meander_set_parts(m, rank == 2 ? 4 : 3, NULL));
    FAILS(partition(), MISMATCH, "");
    FAILS(meander_partition(NULL, n, 1, ids, coords, NULL, parts), ARGUMENT, "handle is NULL");
    CHECK(strstr(meander_error(m), "disagree")); /* the handle keeps its own */
    FAILS(meander_create(MPI_COMM_NULL, &never), ARGUMENT, "communicator");
    FAILS(meander_create(MPI_COMM_WORLD, rank == 1 ? NULL : &never), ARGUMENT, "out is NULL");
    CHECK(!never);
    meander_destroy(NULL);
    EACH(i) CHECK(parts[i] == -99);
    OK(meander_set_parts(m, 3, NULL));
    OK(partition());
}

static void test_repartition(void) {
    EACH(i) parts[i] = ids[i] < 5 ? 2 : ids[i] < 8 ? 1 : 0;
    OK(meander_set_tolerance(m, 1.3));
    OK(meander_repartition(m, n, 1, ids, coords, NULL, parts));
    CHECK(summary().moved_points == 0 && fabs(summary().imbalance - 1.25) < 1e-12);
    OK(meander_set_tolerance(m, 1));
    OK(meander_repartition(m, n, 1, ids, coords, NULL, parts));
    CHECK(summary().moved_points == 1 && summary().moved_weight == 1 && fabs(summary().moved_floor - 1) < 1e-6);
    EACH(i) CHECK(parts[i] == 2 - ids[i] / 4);
}

static void test_graph(void) {
    int64_t offsets[LOCAL + 1] = {0}, neighbors[2 * LOCAL], touched[2], pieces[2], end = 0;
    double edge_weights[2 * LOCAL];
    int32_t home[LOCAL];
    meander_cuts *cuts;
    EACH(i) {
        if (ids[i] > 0) neighbors[end++] = ids[i] - 1;
        if (ids[i] < TOTAL - 1) neighbors[end++] = ids[i] + 1;
        offsets[i + 1] = end;
        edge_weights[2 * i] = edge_weights[2 * i + 1] = 0.5;
        parts[i] = home[i] = (int32_t)(ids[i] / 3 % 2);
    }
    OK(meander_set_parts(m, 2, NULL));
    OK(meander_set_tolerance(m, 1.2));
    OK(meander_evaluate(m, n, ids, NULL, MINE(offsets), MINE(neighbors), MINE(edge_weights), parts));
    CHECK(summary().edge_cut == 1.5 && summary().volume == 6 && summary().disconnected_parts == 2);
    OK(meander_get_connectivity(m, 2, touched, pieces));
    CHECK(touched[0] == 1 && pieces[1] == 2);

    OK(meander_set_move_cost(m, 100));
    OK(meander_refine_ex(m, n, ids, NULL, MINE(offsets), MINE(neighbors), MINE(edge_weights), MINE(home), parts));
    CHECK(summary().moved_points == 0);
    OK(meander_set_move_cost(m, 0));
    OK(meander_refine(m, n, ids, NULL, MINE(offsets), MINE(neighbors), parts));
    FAILS(meander_get_cuts(m, &cuts), NO_CUTS, "not ranges");
    OK(meander_evaluate(m, n, ids, NULL, MINE(offsets), MINE(neighbors), NULL, parts));
    CHECK(summary().edge_cut < 3);

    OK(meander_evaluate(m, n, NULL, NULL, NULL, NULL, NULL, parts));
    FAILS(meander_get_connectivity(m, 2, touched, pieces), NO_RESULT, "graph");
    if (rank == 1) neighbors[0] = 77;
    FAILS(meander_refine(m, n, ids, NULL, MINE(offsets), MINE(neighbors), parts), GRAPH, "77");
}

/* After the move, rank r holds ids 4r, 4r+2 from rank 0, then 4r+1, 4r+3 from rank 1. */
static int64_t id_after(int i) { return 4 * rank + i / 2 + i % 2 * 2; }

static meander_plan *make_plan(void) {
    meander_plan *plan;
    OK(partition());
    OK(meander_plan_create(m, n, parts, &plan));
    return plan;
}

static void test_lists(void) {
    meander_plan *plan = make_plan();
    meander_counts counts;
    int64_t items[4];
    int ranks[4], owner;
    int32_t moved_parts[4];
    OK(meander_plan_counts(plan, &counts));
    CHECK(counts.before == n && counts.after == 4);
    CHECK(counts.exports == (rank == 2 ? 0 : 4) && counts.imports == (rank == 2 ? 4 : 2));
    OK(meander_plan_exports(plan, MINE(items), MINE(ranks)));
    for (int i = 0; i < counts.exports; i++) CHECK(ranks[i] == parts[items[i]] && ranks[i] != rank);
    OK(meander_plan_imports(plan, items, ranks));
    for (int i = 0; i < counts.imports; i++) CHECK(ranks[i] == id_after((int)items[i]) % 2 && ranks[i] != rank);
    OK(meander_plan_parts(plan, moved_parts));
    OK(meander_rank_of_part(m, moved_parts[3], &owner));
    CHECK(owner == rank);
    FAILS(meander_rank_of_part(m, 3, &owner), PART, "part 3 of 3");
    FAILS(meander_plan_counts(NULL, &counts), ARGUMENT, "plan is NULL");
    meander_plan_destroy(plan);
}

static void test_move(void) {
    meander_plan *plan = make_plan();
    int64_t moved[4], returned[LOCAL];
    OK(meander_move(m, plan, MEANDER_FORWARD, sizeof *ids, ids, moved));
    for (int i = 0; i < 4; i++) CHECK(moved[i] == id_after(i));
    OK(meander_move(m, plan, MEANDER_BACKWARD, sizeof *ids, moved, MINE(returned)));
    EACH(i) CHECK(returned[i] == ids[i]);
    FAILS(meander_move(m, plan, MEANDER_FORWARD, rank == 0 ? 4 : 8, ids, moved), MISMATCH, "size");
    FAILS(meander_move(m, rank == 2 ? NULL : plan, MEANDER_FORWARD, 8, ids, moved), ARGUMENT, "rank 2");

    meander_destroy(m);
    OK(meander_create(MPI_COMM_WORLD, &m));
    FAILS(meander_move(m, plan, MEANDER_FORWARD, 8, ids, moved), ARGUMENT, "another handle");
    meander_plan_destroy(plan);
}

/* Item id is id copies of id. */
static void test_move_varying(void) {
    meander_plan *plan = make_plan();
    int64_t offsets[LOCAL + 1] = {0}, moved_offsets[5], returned_offsets[LOCAL + 1];
    int16_t values[LOCAL * TOTAL];
    void *moved, *returned;
    EACH(i) {
        offsets[i + 1] = offsets[i] + ids[i];
        for (int64_t k = offsets[i]; k < offsets[i + 1]; k++) values[k] = (int16_t)ids[i];
    }
    OK(meander_move_varying(m, plan, MEANDER_FORWARD, 2, MINE(offsets), MINE(values), moved_offsets, &moved));
    for (int i = 0; i < 4; i++) CHECK(moved_offsets[i + 1] - moved_offsets[i] == id_after(i));
    CHECK(((int16_t *)moved)[moved_offsets[4] - 1] == id_after(3));
    OK(meander_move_varying(m, plan, MEANDER_BACKWARD, 2, moved_offsets, moved, returned_offsets, &returned));
    CHECK(memcmp(returned_offsets, offsets, (size_t)(n + 1) * 8) == 0);
    CHECK(memcmp(returned, values, (size_t)offsets[n] * 2) == 0);
    meander_free(moved);
    meander_free(returned);
    FAILS(meander_move_varying(m, plan, MEANDER_FORWARD, 1 + rank % 2, offsets, values, moved_offsets, &moved),
          MISMATCH, "value_size");
    if (rank == 1) offsets[2] = -1;
    FAILS(meander_move_varying(m, plan, MEANDER_FORWARD, 2, offsets, values, moved_offsets, &moved), ARGUMENT, "offsets[2]");
    meander_plan_destroy(plan);
}

static void test_cuts(void) {
    meander_cuts *made, *cuts;
    int dim;
    int32_t count, found[3];
    int64_t size;
    void *bytes;
    double lo = -4, hi = 12;
    OK(meander_set_bounds(m, 1, &lo, &hi));
    OK(partition());
    OK(meander_get_cuts(m, &made));
    OK(meander_cuts_save(made, &size, &bytes));
    meander_cuts_destroy(made);
    FAILS(meander_cuts_load(size - 1, bytes, &cuts), DAMAGED, "");
    OK(meander_cuts_load(size, bytes, &cuts));
    meander_free(bytes);

    OK(meander_cuts_shape(cuts, &dim, &count));
    OK(meander_cuts_bounds(cuts, 1, &hi, &lo));
    CHECK(dim == 1 && count == 3 && hi == -4 && lo == 12);
    OK(meander_cuts_owners(cuts, 3, 1, (double[]){-100, 5, 100}, found));
    CHECK(found[0] == 0 && found[1] == 1 && found[2] == 2);
    FAILS(meander_cuts_owners(cuts, 1, 2, (double[]){0, 0}, found), LENGTH, "dim is 2");
    FAILS(meander_cuts_owners(cuts, 1, 1, (double[]){NAN}, found), COORDINATE, "point 0");
    FAILS(meander_cuts_touching(cuts, 1, (double[]){6}, (double[]){9}, 0, NULL, &count), LENGTH, "2 touch");
    OK(meander_cuts_touching(cuts, 1, (double[]){6}, (double[]){9}, count, found, &count));
    CHECK(count == 2 && found[0] == 1 && found[1] == 2);
    meander_cuts_destroy(cuts);
}

/* The curve ends at (2^level - 1, 0, ...). */
static void test_hilbert(void) {
    uint64_t ends[] = {0, 0, UINT64_MAX, 0}, keys[4], decoded[4];
    OK(meander_hilbert_encode(2, 64, 2, ends, keys));
    CHECK(keys[0] == 0 && keys[1] == 0 && keys[2] == UINT64_MAX && keys[3] == UINT64_MAX);
    OK(meander_hilbert_decode(2, 64, 2, keys, decoded));
    CHECK(memcmp(decoded, ends, sizeof ends) == 0);
    OK(meander_hilbert_encode_floats(2, 3, 1, (double[]){4.75, 1}, (double[]){1, 1}, 2, keys));
    CHECK(keys[0] == 63);
    FAILS(meander_hilbert_encode(2, 8, 2, ends, keys), RANGE, "item 1");
    FAILS(meander_hilbert_decode(2, 1, 1, (uint64_t[]){4}, decoded), RANGE, "item 0");
    FAILS(meander_hilbert_encode(1, 8, 1, ends, keys), OPTIONS, "");
    FAILS(meander_hilbert_encode(2, 8, -1, ends, keys), ARGUMENT, "n is -1");
}

int main(int argc, char **argv) {
    static void (*const tests[])(void) = {
        test_defaults, test_settings, test_groups, test_errors, test_repartition, test_graph,
        test_lists, test_move, test_move_varying, test_cuts, test_hilbert,
    };
    static int64_t my_ids[LOCAL];
    static double my_coords[LOCAL];
    static int32_t my_parts[LOCAL];
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    n = rank < 2 ? LOCAL : 0;
    ids = MINE(my_ids), coords = MINE(my_coords), parts = MINE(my_parts);
    EACH(i) coords[i] = (double)(ids[i] = 2 * i + rank);
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {
        OK(meander_create(MPI_COMM_WORLD, &m));
        tests[i]();
        meander_destroy(m);
    }
    return MPI_Finalize();
}
