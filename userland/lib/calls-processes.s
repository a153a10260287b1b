# System calls on processes.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# execve(a0 path, a1 argv, a2 envp) -> returns only on failure
        .weak   execve
        .globl  __execve
__execve:
execve: li      a7, SYS_execve
        ecall
        ret

# waitid(a0 P_ALL or P_PID, a1 pid, a2 address for the record, a3 options, a4 0) -> a0 0
        .weak   waitid
        .globl  __waitid
__waitid:
waitid: li      a7, SYS_waitid
        ecall
        ret

# getpid() -> a0 the id of this process
        .weak   getpid
getpid: li      a7, SYS_getpid
        ecall
        ret

# getppid() -> a0 the id of its parent
        .weak   getppid
getppid:
        li      a7, SYS_getppid
        ecall
        ret

# setpgid(a0 pid or 0 for this process, a1 group or 0 for a new one) -> a0 0
        .weak   setpgid
setpgid:
        li      a7, SYS_setpgid
        ecall
        ret

# sched_yield() -> a0 0
        .weak   sched_yield
sched_yield:
        li      a7, SYS_sched_yield
        ecall
        ret

# fork() -> a0 the child's pid in the parent, and 0 in the child
        .weak   fork
fork:   li      a0, SIGCHLD
        li      a1, 0                   # no new stack: the child has a copy of this one
        li      a7, SYS_clone
        ecall
        ret

# clone(a0 flags, a1 stack or 0, a2 address for the parent, a3 tp, a4 address for the child) -> a0 as for fork
        .weak   clone
clone:  li      a7, SYS_clone
        ecall
        ret

# futex_time64(a0 address, a1 operation, a2 value, a3 timeout or 0) -> a0 0, or the number woken
        .weak   futex_time64
futex_time64:
        li      a7, SYS_futex_time64
        ecall
        ret

# exit_thread(a0 status): ends this thread alone. It is the system call that Linux names exit.
        .weak   exit_thread
exit_thread:
        li      a7, SYS_exit
        ecall

# exit_group(a0 status): ends every thread of this process.
        .weak   exit_group
exit_group:
        li      a7, SYS_exit_group
        ecall

# syscall(a0 number, a1 to a6 arguments) -> a0 the result of that system call
        .weak   syscall
syscall:
        mv      a7, a0
        mv      a0, a1
        mv      a1, a2
        mv      a2, a3
        mv      a3, a4
        mv      a4, a5
        mv      a5, a6
        ecall
        ret

# gettid() -> a0 the id of this thread
        .weak   gettid
gettid: li      a7, SYS_gettid
        ecall
        ret

# setpriority(a0 0 for a process, a1 pid or 0 for this one, a2 niceness) -> a0 0
        .weak   setpriority
setpriority:
        li      a7, SYS_setpriority
        ecall
        ret
