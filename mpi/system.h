/* The C side of the system back end. Functions return an MPI error code, or
 * one of the negative codes below. */
#ifndef MEANDER_MPI_SYSTEM_H
#define MEANDER_MPI_SYSTEM_H

#include <mpi.h>
#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

enum { GOMPI_INACTIVE = -1, GOMPI_THREAD = -2, GOMPI_LENGTH = -3, GOMPI_NOT_INTRA = -4 };
enum { GOMPI_SUM, GOMPI_MIN, GOMPI_MAX };

/* A communicator of our own. It is kept as a Fortran handle, which is a plain
 * integer in every MPI. size is 0 where a split gave none. */
typedef struct {
    MPI_Fint handle;
    int rank, size;
    bool confined; /* only thread may use it */
    pthread_t thread;
} gompi_comm;

/* One message of a transfer. */
typedef struct {
    void *data;
    int bytes, rank;
    bool is_send;
} gompi_message;

int gompi_start(bool *started);
int gompi_world(gompi_comm *out);
int gompi_adopt(MPI_Fint handle, gompi_comm *out);
int gompi_await_others(const gompi_comm *c, double seconds, bool *arrived);

int gompi_dup(const gompi_comm *c, gompi_comm *out);
int gompi_split(const gompi_comm *c, int color, int key, gompi_comm *out);
int gompi_free(const gompi_comm *c);

int gompi_barrier(const gompi_comm *c);
int gompi_bcast(const gompi_comm *c, void *data, int bytes, int root);
int gompi_reduce(const gompi_comm *c, void *data, int count, int width, bool is_float, int op, bool scan);
int gompi_allgather(const gompi_comm *c, const void *mine, void *all, int bytes);
int gompi_allgatherv(const gompi_comm *c, const void *mine, void *all, const int *bytes, const int *offsets);
int gompi_alltoall(const gompi_comm *c, const void *send, void *recv, int bytes);
int gompi_transfer(const gompi_comm *c, const gompi_message *messages, size_t n, int tag);

#endif
