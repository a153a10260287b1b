# split: reads a line into two buffers with read_scattered. It tries a bad vector first, which must lose no input.

        .include "timps.inc"

        .equ    SYS_read_scattered, 3000
        .equ    HEAD_SIZE, 5
        .equ    REST_SIZE, 80

        .section .rodata
report: .asciz  "result %d, head '%s', rest '%s'\n"
        .balign 4
bad:    .word   head, HEAD_SIZE, 0, REST_SIZE
good:   .word   head, HEAD_SIZE, rest, REST_SIZE

        .bss
head:   .zero   HEAD_SIZE + 1
rest:   .zero   REST_SIZE + 1

        .text
# main(): exits with 0.
main:   la      a0, bad
        call    attempt
        la      a0, good
        call    attempt
        li      a0, 0
        tail    exit

# attempt(a0 a vector of two entries): makes the call, and prints its result and the buffers.
attempt:
        mv      a1, a0
        li      a0, STDIN
        li      a2, 2
        li      a7, SYS_read_scattered
        ecall
        mv      a1, a0
        la      a0, report
        la      a2, head
        la      a3, rest
        tail    printf
