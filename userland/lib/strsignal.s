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
        .word   sigint, SIGINT
        .word   sigill, SIGILL
        .word   sigtrap, SIGTRAP
        .word   sigbus, SIGBUS
        .word   sigkill, SIGKILL
        .word   sigsegv, SIGSEGV
        .word   0

sigint: .asciz  "interrupted"
sigill: .asciz  "illegal instruction"
sigtrap:
        .asciz  "breakpoint"
sigbus: .asciz  "bus error"
sigkill:
        .asciz  "forced to stop"
sigsegv:
        .asciz  "segmentation fault"
unknown:
        .asciz  "unknown signal"
