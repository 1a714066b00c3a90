//go:build mpi

/* Makes sure that the host's MPI is the one we were built for, and is running. */
#define _GNU_SOURCE
#include <stdlib.h>
#include <string.h>

#include "guest.h"

#ifdef OPEN_MPI
#define FAMILY "Open MPI"
#else
#define FAMILY "MPICH"
#endif

const char *meander_mpi_family(void) { return FAMILY; }

/* With two MPIs in a process the loader binds our calls to the host's, whose
 * handles have other types and values. This call takes no handle. */
static int check_family(void) {
    char version[8192 + MPI_MAX_LIBRARY_VERSION_STRING] = ""; /* room for either family */
    int length;
    if (MPI_Get_library_version(version, &length) != MPI_SUCCESS)
        return guest_fail(MEANDER_ERR_MPI, "MPI_Get_library_version failed");
    const char *host = strstr(version, "Open MPI") ? "Open MPI" : "MPICH";
    if (strcmp(host, FAMILY) == 0) return MEANDER_OK;
    return guest_fail(MEANDER_ERR_MPI_FAMILY, "libmeander was built for " FAMILY ", but this program uses %s: "
                      "install it again with MPICC set to the program's mpicc", host);
}

static int check_not_finalized(void) {
    int ended;
    if (MPI_Finalized(&ended) == MPI_SUCCESS && !ended) return MEANDER_OK;
    return guest_fail(MEANDER_ERR_MPI, "MPI has been finalised");
}

static void finalize(void) {
    if (guest_check_process() == MEANDER_OK && check_not_finalized() == MEANDER_OK) MPI_Finalize();
}

#ifdef __GLIBC__
/* A rank that exits with a failure must not wait in MPI_Finalize for the others. */
static void finalize_on_success(int status, void *unused) {
    (void)unused;
    if (status == 0) finalize();
}
static void finalize_at_exit(void) { on_exit(finalize_on_success, NULL); }
#else
static void finalize_at_exit(void) { atexit(finalize); }
#endif

int guest_await_ranks(MPI_Fint comm) {
    int status = check_not_finalized();
    if (status != MEANDER_OK) return status;
    if (MPI_Barrier(MPI_Comm_f2c(comm)) != MPI_SUCCESS) return guest_fail(MEANDER_ERR_MPI, "MPI_Barrier failed");
    return MEANDER_OK;
}

int guest_prepare_mpi(void) {
    int started, provided, status = guest_check_process();
    if (status == MEANDER_OK) status = check_family();
    if (status == MEANDER_OK) status = check_not_finalized();
    if (status != MEANDER_OK) return status;
    if (MPI_Initialized(&started) != MPI_SUCCESS) return guest_fail(MEANDER_ERR_MPI, "MPI_Initialized failed");
    if (started) return MEANDER_OK;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
        return guest_fail(MEANDER_ERR_MPI, "MPI_Init_thread failed");
    finalize_at_exit();
    return MEANDER_OK;
}
