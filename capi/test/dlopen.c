/* A host that loads, calls and unloads the library named by its argument, twice,
 * with floating-point traps set before it loads. */
#define _GNU_SOURCE
#define LAST_ERROR "not available"
#include <dlfcn.h>
#include <fenv.h>

#include "check.h"

#define FROM(library, function) ((__typeof__(&function))dlsym(library, #function))

static uint64_t load_and_partition(const char *path) {
    static cloud c;
    meander *m;
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    CHECK(library);
    fill_cloud(&c, MPI_COMM_WORLD);
    OK(FROM(library, meander_create)(MPI_COMM_WORLD, &m));
    OK(FROM(library, meander_set_parts)(m, CLOUD_PARTS, NULL));
    OK(FROM(library, meander_partition)(m, c.n, 3, c.ids, c.coords, c.weights, c.parts));
    FROM(library, meander_destroy)(m);
    CHECK(dlclose(library) == 0);
    return cloud_checksum(&c, MPI_COMM_WORLD);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    uint64_t first = load_and_partition(argv[1]);
    CHECK(load_and_partition(argv[1]) == first);
    print_checksum(first, MPI_COMM_WORLD);
    return MPI_Finalize();
}
