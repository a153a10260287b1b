# System calls on signals.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# kill(a0 pid, a1 signal) -> a0 0
        .weak   kill
        .globl  __kill
__kill:
kill:   li      a7, SYS_kill
        ecall
        ret

# rt_sigaction(a0 signal, a1 action or 0, a2 address for the old one or 0, a3 SIGSET_SIZE) -> a0 0
        .weak   rt_sigaction
        .globl  __rt_sigaction
__rt_sigaction:
rt_sigaction:
        li      a7, SYS_rt_sigaction
        ecall
        ret

# rt_sigprocmask(a0 how, a1 set or 0, a2 address for the old one or 0, a3 SIGSET_SIZE) -> a0 0
        .weak   rt_sigprocmask
        .globl  __rt_sigprocmask
__rt_sigprocmask:
rt_sigprocmask:
        li      a7, SYS_rt_sigprocmask
        ecall
        ret

# rt_sigreturn(): resumes what a signal interrupted. sp must be as it was when the handler began.
        .weak   rt_sigreturn
rt_sigreturn:
        li      a7, SYS_rt_sigreturn
        ecall
