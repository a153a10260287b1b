# The grader's program for a pipe. The pipe holds just enough for the first of two buffers, and stays open.

        .include "timps.inc"

        .equ    SYS_read_scattered, 3000

        .data
vector: .word   first, FIRST_SIZE, second, SECOND_SIZE
ends:   .word   0, 0

        .bss
first:  .zero   FIRST_SIZE
second: .zero   SECOND_SIZE

        .text
# main(): prints the call's result, and exits with 0.
main:   la      s0, ends
        mv      a0, s0
        li      a1, 0
        call    pipe2
        lw      a0, 4(s0)
        la      a1, first
        li      a2, FIRST_SIZE
        call    write
        lw      a0, 0(s0)
        la      a1, vector
        li      a2, 2
        li      a7, SYS_read_scattered
        ecall
        li      a7, SYS_print_integer
        ecall
        li      a0, 0
        tail    exit
