//go:build mpi

/* Keeps the Go runtime and the host out of each other's way. */
#define _GNU_SOURCE
#include "guest.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "_cgo_export.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static _Thread_local char last_error[GUEST_ERROR_SIZE];

char *guest_error(void) { return last_error; }

int guest_fail(int status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_error, sizeof last_error, format, arguments);
    va_end(arguments);
    return status;
}

/* ---- Starting the runtime ---- */

/* Go's own constructor. capi/build takes it off the list that the loader runs
 * and gives it this name, so that the runtime starts at the first call and on
 * our terms. In any other build it is NULL, and the runtime has started itself. */
extern void guest_go_constructor(int argc, char **argv) __attribute__((weak));

static bool runtime_started;

/* The constructor expects what the kernel gives a new process: arguments,
 * environment and auxiliary vector, one after the other. It keeps them. */
static char **process_vector(void) {
    static char *const head[] = {
        "libmeander", NULL,
        /* Preemption works by signals, and a late one would interrupt the host. */
        "GODEBUG=asyncpreemptoff=1,containermaxprocs=0,updatemaxprocs=0", "GOMAXPROCS=1",
    };
    static const unsigned long wanted[] = {AT_PAGESZ, AT_HWCAP, AT_HWCAP2, AT_SECURE, AT_SYSINFO_EHDR};
    static char *vector[COUNT(head) + 1 + 2 * COUNT(wanted) + 2];
    memcpy(vector, head, sizeof head);
    char **auxiliary = vector + COUNT(head) + 1;
    for (size_t i = 0; i < COUNT(wanted); i++) {
        auxiliary[2 * i] = (char *)wanted[i];
        auxiliary[2 * i + 1] = (char *)getauxval(wanted[i]);
    }
    return vector;
}

/* Go turns these into panics in its own code, and passes them on in the host's. */
static bool go_must_handle(int number) { return number == SIGSEGV || number == SIGBUS || number == SIGFPE; }

/* Runs with signals blocked and the default floating-point state, which Go's
 * threads inherit. Undoes what the runtime changes but does not need. */
static void start_runtime(void) {
    runtime_started = true;
    if (!guest_go_constructor) return;
    struct sigaction actions[NSIG];
    bool saved[NSIG];
    struct rlimit files;
    bool have_limit = getrlimit(RLIMIT_NOFILE, &files) == 0;
    for (int number = 1; number < NSIG; number++)
        saved[number] = !go_must_handle(number) && sigaction(number, NULL, &actions[number]) == 0;

    /* During calls, Go's monitor thread wakes every 20 us on the rank's one core.
     * The runtime's threads inherit this slack, and so wake far less often. */
    int slack = prctl(PR_GET_TIMERSLACK);
    if (slack > 0) prctl(PR_SET_TIMERSLACK, 300000UL);
    guest_go_constructor(1, process_vector());
    if (slack > 0) prctl(PR_SET_TIMERSLACK, (unsigned long)slack);
    goAwaitRuntime();

    for (int number = 1; number < NSIG; number++) {
        struct sigaction now;
        if (!saved[number] || sigaction(number, NULL, &now) != 0) continue;
        if (now.sa_handler != actions[number].sa_handler || now.sa_flags != actions[number].sa_flags)
            sigaction(number, &actions[number], NULL);
    }
    if (have_limit) setrlimit(RLIMIT_NOFILE, &files);
}

/* ---- Forks ---- */

static bool forked;

static void note_fork(void) {
    int mpi_started = 0;
    forked = runtime_started || !guest_go_constructor || MPI_Initialized(&mpi_started) != MPI_SUCCESS || mpi_started;
}

__attribute__((constructor)) static void watch_forks(void) { pthread_atfork(NULL, NULL, note_fork); }

int guest_check_process(void) {
    if (!forked) return MEANDER_OK;
    return guest_fail(MEANDER_ERR_FORKED, "called in the child of a fork: fork before the first call to MPI or "
                                          "meander, or exec after it");
}

/* ---- Signal stacks ---- */

/* Go's own threads unblock these few whatever mask they inherit, and a handler
 * without SA_ONSTACK would overflow a goroutine's stack there. */
static void move_unblockable_handlers(void) {
    static const int unblockable[] = {SIGCHLD, SIGPROF, 34 /* glibc's SIGRTMIN */};
    for (size_t i = 0; i < COUNT(unblockable); i++) {
        struct sigaction action;
        if (sigaction(unblockable[i], NULL, &action) != 0 || (action.sa_flags & SA_ONSTACK)) continue;
        if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) continue;
        action.sa_flags |= SA_ONSTACK;
        sigaction(unblockable[i], &action, NULL);
    }
}

enum { SIGNAL_STACK_SIZE = 8 << 20 }; /* as an ordinary stack; only what is touched takes memory */

static pthread_key_t signal_stack_key;
static _Thread_local stack_t hosts_signal_stack;

static void drop_signal_stack(void *memory) {
    if (sigaltstack(&hosts_signal_stack, NULL) == 0) munmap(memory, SIGNAL_STACK_SIZE);
}

/* Go would leave the thread a signal stack of 32 KiB, too small for the handlers
 * that a host may nest on it. It accepts one that is already there. */
static void provide_signal_stack(void) {
    if (sigaltstack(NULL, &hosts_signal_stack) != 0 || hosts_signal_stack.ss_size >= SIGNAL_STACK_SIZE) return;
    void *memory = mmap(NULL, SIGNAL_STACK_SIZE, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (memory == MAP_FAILED) return;
    if (sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = SIGNAL_STACK_SIZE}, NULL) == 0)
        pthread_setspecific(signal_stack_key, memory);
    else
        munmap(memory, SIGNAL_STACK_SIZE);
}

/* ---- Visits ---- */

static void hold_host(guest_visit *visit) {
    /* No handler may run on a goroutine's stack, so all signals but faults wait. */
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGABRT};
    sigset_t deferred;
    sigfillset(&deferred);
    for (size_t i = 0; i < COUNT(faults); i++) sigdelset(&deferred, faults[i]);
    pthread_sigmask(SIG_BLOCK, &deferred, &visit->signals);
    /* Go assumes no traps, rounding to nearest, and subnormal numbers. */
    fegetenv(&visit->floats);
    fesetenv(FE_DFL_ENV);
}

void guest_leave(const guest_visit *visit) {
    fesetenv(&visit->floats);
    pthread_sigmask(SIG_SETMASK, &visit->signals, NULL);
}

static void create_signal_stack_key(void) { pthread_key_create(&signal_stack_key, drop_signal_stack); }

/* A thread's first entry into Go unblocks some signals, so it is made here,
 * where no call follows under the same mask. */
static void introduce_thread(void) {
    static pthread_once_t key = PTHREAD_ONCE_INIT, runtime = PTHREAD_ONCE_INIT;
    guest_visit visit;
    hold_host(&visit);
    pthread_once(&key, create_signal_stack_key);
    provide_signal_stack();
    move_unblockable_handlers();
    pthread_once(&runtime, start_runtime);
    goAwaitRuntime();
    guest_leave(&visit);
}

int guest_enter(guest_visit *visit) {
    static _Thread_local bool introduced;
    int status = guest_check_process();
    if (status != MEANDER_OK) return status;
    if (!introduced) introduce_thread();
    introduced = true;
    hold_host(visit);
    last_error[0] = '\0';
    return MEANDER_OK;
}

/* A rank that never comes would leave the others waiting for ever with their
 * signals deferred, so they wait for it here, while timers and Ctrl-C still work. */
int guest_enter_together(guest_visit *visit, const meander *m) {
    int status = guest_check_process();
    if (status == MEANDER_OK && m) status = guest_await_ranks(m->comm);
    if (status != MEANDER_OK) return status;
    move_unblockable_handlers(); /* these calls are the ones that wake Go's other threads */
    return guest_enter(visit);
}
