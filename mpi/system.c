//go:build mpi

#include "system.h"

#include <signal.h>
#include <stdlib.h>
#include <time.h>

#define TRY(call)                                                                                            \
    do {                                                                                                     \
        int status_ = (call);                                                                                \
        if (status_ != MPI_SUCCESS) return status_;                                                          \
    } while (0)

static int first_error(int a, int b) { return a != MPI_SUCCESS ? a : b; }

/* MPI aborts the process on most calls made outside its lifetime. */
static int check_active(void) {
    int started, ended;
    TRY(MPI_Initialized(&started));
    TRY(MPI_Finalized(&ended));
    return started && !ended ? MPI_SUCCESS : GOMPI_INACTIVE;
}

static int enter(const gompi_comm *c, MPI_Comm *comm) {
    if (c->confined && !pthread_equal(c->thread, pthread_self())) return GOMPI_THREAD;
    TRY(check_active());
    *comm = MPI_Comm_f2c(c->handle);
    return MPI_SUCCESS;
}

static int describe(MPI_Comm comm, gompi_comm *out) {
    out->size = 0;
    if (comm == MPI_COMM_NULL) return MPI_SUCCESS;
    out->handle = MPI_Comm_c2f(comm);
    TRY(MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN));
    TRY(MPI_Comm_rank(comm, &out->rank));
    return MPI_Comm_size(comm, &out->size);
}

/* Transports install signal handlers, and one that ran on a goroutine's small
 * stack would overflow it. */
static void move_handlers_to_signal_stack(void) {
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) != 0 || (action.sa_flags & SA_ONSTACK)) continue;
        if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) continue;
        action.sa_flags |= SA_ONSTACK;
        sigaction(number, &action, NULL);
    }
}

int gompi_start(bool *started) {
    int running, provided;
    TRY(MPI_Initialized(&running));
    *started = !running;
    if (!running) {
        TRY(MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided));
        /* MPICH reports the errors of MPI_Wait here, whatever the communicator. */
        TRY(MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN));
    }
    move_handlers_to_signal_stack();
    return check_active();
}

/* The owner's error handler would abort, so it is set aside for the moment. */
static int duplicate_foreign(MPI_Comm foreign, gompi_comm *out) {
    MPI_Errhandler owners;
    MPI_Comm copy;
    TRY(MPI_Comm_get_errhandler(foreign, &owners));
    int status = MPI_Comm_set_errhandler(foreign, MPI_ERRORS_RETURN);
    if (status == MPI_SUCCESS) status = MPI_Comm_dup(foreign, &copy);
    status = first_error(status, MPI_Comm_set_errhandler(foreign, owners));
    TRY(first_error(status, MPI_Errhandler_free(&owners)));
    return describe(copy, out);
}

int gompi_world(gompi_comm *out) {
    out->confined = true;
    out->thread = pthread_self();
    return duplicate_foreign(MPI_COMM_WORLD, out);
}

int gompi_adopt(MPI_Fint handle, gompi_comm *out) {
    int inter;
    TRY(check_active());
    MPI_Comm foreign = MPI_Comm_f2c(handle);
    /* Open MPI turns a handle that it does not know into a null pointer. */
    if (foreign == MPI_COMM_NULL || foreign == (MPI_Comm)0) return GOMPI_NOT_INTRA;
    TRY(MPI_Comm_test_inter(foreign, &inter));
    return inter ? GOMPI_NOT_INTRA : duplicate_foreign(foreign, out);
}

/* A barrier that gives up after the given time, unless that is negative. */
int gompi_await_others(const gompi_comm *c, double seconds, bool *arrived) {
    const struct timespec pause = {0, 200 * 1000};
    MPI_Comm comm;
    MPI_Request request;
    int done;
    TRY(enter(c, &comm));
    TRY(MPI_Ibarrier(comm, &request));
    for (double start = MPI_Wtime();; nanosleep(&pause, NULL)) {
        TRY(MPI_Test(&request, &done, MPI_STATUS_IGNORE));
        *arrived = done;
        if (done || (seconds >= 0 && MPI_Wtime() - start > seconds)) return MPI_SUCCESS;
    }
}

int gompi_dup(const gompi_comm *c, gompi_comm *out) {
    MPI_Comm comm, copy;
    TRY(enter(c, &comm));
    TRY(MPI_Comm_dup(comm, &copy));
    *out = *c;
    return describe(copy, out);
}

int gompi_split(const gompi_comm *c, int color, int key, gompi_comm *out) {
    MPI_Comm comm, part;
    TRY(enter(c, &comm));
    TRY(MPI_Comm_split(comm, color < 0 ? MPI_UNDEFINED : color, key, &part));
    *out = *c;
    return describe(part, out);
}

int gompi_free(const gompi_comm *c) {
    MPI_Comm comm;
    int status = enter(c, &comm);
    if (status == GOMPI_INACTIVE) return MPI_SUCCESS; /* MPI_Finalize has freed it */
    TRY(status);
    return MPI_Comm_free(&comm);
}

int gompi_barrier(const gompi_comm *c) {
    MPI_Comm comm;
    TRY(enter(c, &comm));
    return MPI_Barrier(comm);
}

int gompi_bcast(const gompi_comm *c, void *data, int bytes, int root) {
    MPI_Comm comm;
    TRY(enter(c, &comm));
    return MPI_Bcast(data, bytes, MPI_BYTE, root, comm);
}

int gompi_reduce(const gompi_comm *c, void *data, int count, int width, bool is_float, int op, bool scan) {
    MPI_Comm comm;
    TRY(enter(c, &comm));
    MPI_Datatype type = width == 8 ? MPI_INT64_T : MPI_INT32_T;
    if (op == GOMPI_SUM) type = width == 8 ? MPI_UINT64_T : MPI_UINT32_T; /* only these may wrap */
    if (is_float) type = width == 8 ? MPI_DOUBLE : MPI_FLOAT;
    MPI_Op how = op == GOMPI_SUM ? MPI_SUM : op == GOMPI_MIN ? MPI_MIN : MPI_MAX;
    if (scan) return MPI_Exscan(MPI_IN_PLACE, data, count, type, how, comm);
    return MPI_Allreduce(MPI_IN_PLACE, data, count, type, how, comm);
}

int gompi_allgather(const gompi_comm *c, const void *mine, void *all, int bytes) {
    MPI_Comm comm;
    TRY(enter(c, &comm));
    return MPI_Allgather(mine, bytes, MPI_BYTE, all, bytes, MPI_BYTE, comm);
}

int gompi_allgatherv(const gompi_comm *c, const void *mine, void *all, const int *bytes, const int *offsets) {
    MPI_Comm comm;
    TRY(enter(c, &comm));
    return MPI_Allgatherv(mine, bytes[c->rank], MPI_BYTE, all, bytes, offsets, MPI_BYTE, comm);
}

int gompi_alltoall(const gompi_comm *c, const void *send, void *recv, int bytes) {
    MPI_Comm comm;
    TRY(enter(c, &comm));
    return MPI_Alltoall(send, bytes, MPI_BYTE, recv, bytes, MPI_BYTE, comm);
}

static int post(MPI_Comm comm, const gompi_message *m, int tag, MPI_Request *request) {
    if (m->is_send) return MPI_Isend(m->data, m->bytes, MPI_BYTE, m->rank, tag, comm, request);
    return MPI_Irecv(m->data, m->bytes, MPI_BYTE, m->rank, tag, comm, request);
}

static int complete(const gompi_message *m, MPI_Request *request, bool cancel) {
    MPI_Status result;
    int bytes;
    if (cancel && !m->is_send) TRY(MPI_Cancel(request));
    TRY(MPI_Wait(request, &result));
    if (m->is_send) return MPI_SUCCESS;
    TRY(MPI_Get_count(&result, MPI_BYTE, &bytes));
    return bytes == m->bytes ? MPI_SUCCESS : GOMPI_LENGTH;
}

/* Every request that was posted is completed, even after an error, because MPI
 * must not touch the buffers once this returns. */
int gompi_transfer(const gompi_comm *c, const gompi_message *messages, size_t n, int tag) {
    MPI_Comm comm;
    TRY(enter(c, &comm));
    if (n == 0) return MPI_SUCCESS;
    MPI_Request *requests = malloc(n * sizeof *requests);
    if (!requests) return MPI_ERR_NO_MEM;
    int status = MPI_SUCCESS;
    size_t posted = 0;
    while (posted < n && (status = post(comm, &messages[posted], tag, &requests[posted])) == MPI_SUCCESS)
        posted++;
    for (size_t i = 0; i < posted; i++)
        status = first_error(status, complete(&messages[i], &requests[i], posted < n));
    free(requests);
    return status;
}
