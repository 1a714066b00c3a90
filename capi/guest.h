/* Private to libmeander: what the C entry points and the Go code share. */
#ifndef MEANDER_GUEST_H
#define MEANDER_GUEST_H

#include <fenv.h>
#include <signal.h>
#include <stdbool.h>

#include "meander.h"

enum { GUEST_ERROR_SIZE = 1024 };

/* Each object holds the cgo.Handle of its Go side. */
struct meander {
    uintptr_t go;
    MPI_Fint comm; /* the Go side's duplicate */
    char error[GUEST_ERROR_SIZE];
};
struct meander_plan {
    uintptr_t go;
};
struct meander_cuts {
    uintptr_t go;
};

/* cgo can say const only through a typedef. */
typedef const char const_char;
typedef const double const_double;
typedef const int32_t const_int32;
typedef const int64_t const_int64;
typedef const uint64_t const_uint64;
typedef const meander_plan const_plan;
typedef const meander_cuts const_cuts;

/* The host's state, set aside while Go runs on its thread. */
typedef struct {
    sigset_t signals;
    fenv_t floats;
} guest_visit;

/* Each makes this thread fit to run Go, and unless it fails guest_leave must
 * follow. The second is for collective calls; m may be NULL. */
int guest_enter(guest_visit *visit);
int guest_enter_together(guest_visit *visit, const meander *m);
void guest_leave(const guest_visit *visit);

/* Fails in the child of a fork, where MPI and Go have lost their threads. */
int guest_check_process(void);

/* Checks the host's MPI, and starts it if need be. */
int guest_prepare_mpi(void);

/* A barrier. */
int guest_await_ranks(MPI_Fint comm);

/* This thread's last error. guest_fail sets it and returns status. */
char *guest_error(void);
int guest_fail(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
