/* Signals. signal fails with SIG_ERR, and the others with -errno. */
#pragma once

#include <sys/types.h>

#define SIGHUP 1
#define SIGINT 2
#define SIGQUIT 3
#define SIGILL 4
#define SIGTRAP 5
#define SIGABRT 6
#define SIGBUS 7
#define SIGFPE 8
#define SIGKILL 9
#define SIGUSR1 10
#define SIGSEGV 11
#define SIGUSR2 12
#define SIGPIPE 13
#define SIGALRM 14
#define SIGTERM 15
#define SIGSTKFLT 16
#define SIGCHLD 17
#define SIGCONT 18
#define SIGSTOP 19
#define SIGTSTP 20
#define SIGTTIN 21
#define SIGTTOU 22
#define SIGURG 23
#define SIGXCPU 24
#define SIGXFSZ 25
#define SIGVTALRM 26
#define SIGPROF 27
#define SIGWINCH 28
#define SIGIO 29
#define SIGPWR 30
#define SIGSYS 31

#define SIG_BLOCK 0
#define SIG_UNBLOCK 1
#define SIG_SETMASK 2
#define SA_SIGINFO 4
#define SA_RESTART 0x10000000
#define SA_NODEFER 0x40000000
#define SA_RESETHAND 0x80000000
#define SEGV_MAPERR 1
#define SEGV_ACCERR 2
#define SEGV_EXPIRED 100 /* ours: the time of the page has run out */
#define CLD_EXITED 1
#define CLD_KILLED 2

typedef int sig_atomic_t;
typedef void (*sighandler_t)(int);
#define SIG_DFL ((sighandler_t)0)
#define SIG_IGN ((sighandler_t)1)
#define SIG_ERR ((sighandler_t)-1)

/* Signal n is bit n - 1. */
typedef unsigned long long sigset_t;
static __inline__ int sigemptyset(sigset_t *set) { *set = 0; return 0; }
static __inline__ int sigfillset(sigset_t *set) { *set = ~0ULL; return 0; }
static __inline__ int sigaddset(sigset_t *set, int number) { *set |= 1ULL << (number - 1); return 0; }
static __inline__ int sigdelset(sigset_t *set, int number) { *set &= ~(1ULL << (number - 1)); return 0; }
static __inline__ int sigismember(const sigset_t *set, int number) { return *set >> (number - 1) & 1; }

typedef struct {
  int si_signo, si_errno, si_code;
  union {
    void *si_addr;
    struct {
      pid_t si_pid;
      unsigned si_uid;
      int si_status;
    };
    int __size[29];
  };
} siginfo_t;

struct sigaction {
  union {
    sighandler_t sa_handler;
    void (*sa_sigaction)(int number, siginfo_t *cause, void *context); /* with SA_SIGINFO */
  };
  unsigned long sa_flags;
  sigset_t sa_mask;
};

sighandler_t signal(int number, sighandler_t handler);
int raise(int number);
int kill(pid_t pid, int number);
int sigaction(int number, const struct sigaction *action, struct sigaction *old);
int sigprocmask(int how, const sigset_t *set, sigset_t *old);
int rt_sigaction(int number, const struct sigaction *action, struct sigaction *old, size_t set_size);
int rt_sigprocmask(int how, const sigset_t *set, sigset_t *old, size_t set_size);
