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

/* Makes this thread fit to run Go. Unless it fails, guest_leave must follow.
 * may_wait is for calls that wait for other ranks. */
int guest_enter(guest_visit *visit, bool may_wait);
void guest_leave(const guest_visit *visit);

/* Fails in the child of a fork, where MPI and Go have lost their threads. */
int guest_check_process(void);

/* Checks the host's MPI, and starts it if need be. */
int guest_prepare_mpi(void);

/* This thread's last error. guest_fail sets it and returns status. */
char *guest_error(void);
int guest_fail(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
