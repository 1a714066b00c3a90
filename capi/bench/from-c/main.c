/* Prints the shortest time, in microseconds, of CALLS partitions of POINTS points
 * a rank. ../from-go does the same in Go. */
#include <meander.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    int rank;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (argc != 3) return 2;
    int64_t n = atoll(argv[1]);
    double *coords = malloc((size_t)n * 3 * sizeof *coords);
    int32_t *parts = malloc((size_t)n * sizeof *parts);
    if (!coords || !parts) return 1;
    uint64_t random = (uint64_t)rank;
    for (int64_t i = 0; i < 3 * n; i++) {
        random = random * 6364136223846793005u + 1442695040888963407u;
        coords[i] = (double)(random >> 11);
    }

    meander *m;
    double best = 1e300;
    int status = meander_create(MPI_COMM_WORLD, &m) || meander_set_parts(m, 64, NULL);
    for (int calls = atoi(argv[2]); calls > 0 && !status; calls--) {
        double start = MPI_Wtime();
        status = meander_partition(m, n, 3, NULL, coords, NULL, parts);
        double taken = MPI_Wtime() - start;
        if (taken < best) best = taken;
    }
    if (status) {
        fprintf(stderr, "%s\n", meander_error(m));
        return 1;
    }
    if (rank == 0) printf("%.1f\n", 1e6 * best);
    meander_destroy(m);
    return MPI_Finalize();
}
