# System calls on processes.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# execve(a0 path, a1 argv, a2 envp) -> returns only on failure
        .globl  execve
execve: li      a7, SYS_execve
        ecall
        ret

# waitid(a0 P_ALL or P_PID, a1 pid, a2 address for the record, a3 options, a4 0) -> a0 0
        .globl  waitid
waitid: li      a7, SYS_waitid
        ecall
        ret

# getpid() -> a0 the id of this process
        .globl  getpid
getpid: li      a7, SYS_getpid
        ecall
        ret

# getppid() -> a0 the id of its parent
        .globl  getppid
getppid:
        li      a7, SYS_getppid
        ecall
        ret

# setpgid(a0 pid or 0 for this process, a1 group or 0 for a new one) -> a0 0
        .globl  setpgid
setpgid:
        li      a7, SYS_setpgid
        ecall
        ret

# sched_yield() -> a0 0
        .globl  sched_yield
sched_yield:
        li      a7, SYS_sched_yield
        ecall
        ret

# fork() -> a0 the child's pid in the parent, and 0 in the child
        .globl  fork
fork:   li      a0, SIGCHLD
        li      a1, 0                   # no new stack: the child has a copy of this one
        li      a7, SYS_clone
        ecall
        ret
