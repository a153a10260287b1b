/* Threads. A failure gives -errno. */
#pragma once

#include <sys/types.h>
#include <time.h>

#define CLONE_VM 0x100
#define CLONE_FS 0x200
#define CLONE_FILES 0x400
#define CLONE_SIGHAND 0x800
#define CLONE_THREAD 0x10000
#define CLONE_SYSVSEM 0x40000
#define CLONE_SETTLS 0x80000
#define CLONE_PARENT_SETTID 0x100000
#define CLONE_CHILD_CLEARTID 0x200000
#define CLONE_CHILD_SETTID 0x1000000
#define FUTEX_WAIT 0
#define FUTEX_WAKE 1
#define FUTEX_PRIVATE_FLAG 128

/* Runs routine(argument) on the stack that ends at stack_top. *id holds the thread's id until it ends, and then 0. */
pid_t thread_start(pid_t *id, void (*routine)(void *), void *argument, void *stack_top);
void thread_join(pid_t *id);

pid_t gettid(void);
int setpriority(int which, pid_t pid, int niceness); /* which is 0, for a process */
int sched_yield(void);
/* The bare call: the child returns from it too, so one with a new stack must be started from assembly. */
pid_t clone(unsigned long flags, void *stack, pid_t *for_parent, void *tp, pid_t *for_child);
int futex_time64(volatile int *word, int operation, int value, const struct timespec *timeout);
void exit_thread(int status) __attribute__((__noreturn__));
void exit_group(int status) __attribute__((__noreturn__));
