# What each signal means.
        .include "timps.inc"

        .text
# strsignal(a0 signal) -> a0 its meaning
        .weak   strsignal
strsignal:
        mv      a1, a0
        la      a0, meanings
        la      a2, unknown
        tail    __name_of_value

        .section .rodata
        .balign 4
meanings:
        .word   sighup, SIGHUP
        .word   sigint, SIGINT
        .word   sigquit, SIGQUIT
        .word   sigill, SIGILL
        .word   sigtrap, SIGTRAP
        .word   sigabrt, SIGABRT
        .word   sigbus, SIGBUS
        .word   sigfpe, SIGFPE
        .word   sigkill, SIGKILL
        .word   sigusr1, SIGUSR1
        .word   sigsegv, SIGSEGV
        .word   sigusr2, SIGUSR2
        .word   sigpipe, SIGPIPE
        .word   sigalrm, SIGALRM
        .word   sigterm, SIGTERM
        .word   sigstkflt, SIGSTKFLT
        .word   sigchld, SIGCHLD
        .word   sigcont, SIGCONT
        .word   sigstop, SIGSTOP
        .word   sigtstp, SIGTSTP
        .word   sigttin, SIGTTIN
        .word   sigttou, SIGTTOU
        .word   sigurg, SIGURG
        .word   sigxcpu, SIGXCPU
        .word   sigxfsz, SIGXFSZ
        .word   sigvtalrm, SIGVTALRM
        .word   sigprof, SIGPROF
        .word   sigwinch, SIGWINCH
        .word   sigio, SIGIO
        .word   sigpwr, SIGPWR
        .word   sigsys, SIGSYS
        .word   0

sighup: .asciz  "hung up"
sigint: .asciz  "interrupted"
sigquit:
        .asciz  "quit"
sigill: .asciz  "illegal instruction"
sigtrap:
        .asciz  "breakpoint"
sigabrt:
        .asciz  "aborted"
sigbus: .asciz  "bus error"
sigfpe: .asciz  "arithmetic error"
sigkill:
        .asciz  "forced to stop"
sigusr1:
        .asciz  "user signal 1"
sigsegv:
        .asciz  "segmentation fault"
sigusr2:
        .asciz  "user signal 2"
sigpipe:
        .asciz  "broken pipe"
sigalrm:
        .asciz  "alarm"
sigterm:
        .asciz  "terminated"
sigstkflt:
        .asciz  "stack fault"
sigchld:
        .asciz  "a child has changed"
sigcont:
        .asciz  "continued"
sigstop:
        .asciz  "stopped"
sigtstp:
        .asciz  "stopped from the terminal"
sigttin:
        .asciz  "stopped for input"
sigttou:
        .asciz  "stopped for output"
sigurg: .asciz  "urgent input"
sigxcpu:
        .asciz  "out of processor time"
sigxfsz:
        .asciz  "file too large"
sigvtalrm:
        .asciz  "virtual alarm"
sigprof:
        .asciz  "profiling alarm"
sigwinch:
        .asciz  "window resized"
sigio:  .asciz  "input or output is ready"
sigpwr: .asciz  "power failure"
sigsys: .asciz  "bad system call"
unknown:
        .asciz  "unknown signal"
