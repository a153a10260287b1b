# The smallest program: one system call to write, and a return from main to exit.
        .include "timps.inc"

        .section .rodata
text:   .ascii  "Hello from TIMPS!\n"
        .equ    LENGTH, . - text

        .text
# main() -> a0 the exit status
main:   li      a0, STDOUT              # the arguments go in a0 to a5
        la      a1, text
        li      a2, LENGTH
        li      a7, SYS_write           # and the call's number in a7
        ecall
        li      a0, 0
        ret
