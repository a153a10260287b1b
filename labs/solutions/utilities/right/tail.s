# tail COUNT FILE: writes the last COUNT lines of FILE. It reads all of it into the heap, and searches backwards.
        .include "common.inc"

        .equ    BLOCK, 16384

        .section .rodata
usage:  .asciz  "usage: tail "
operands:
        .asciz  "COUNT FILE"
unreadable:
        .asciz  "tail: cannot read "

        .text
        .globl  _start
# _start: s0 the count, s1 the name, s2 its descriptor, s3 and s4 the start and end of the text
_start: lw      t0, 0(sp)
        li      t1, 3
        bne     t0, t1, misused
        lw      t0, 8(sp)
        lw      s1, 12(sp)
        li      s0, 0
        li      t2, 10
        lbu     t1, 0(t0)
1:      addi    t1, t1, -'0'
        bgeu    t1, t2, misused
        mul     s0, s0, t2
        add     s0, s0, t1
        addi    t0, t0, 1
        lbu     t1, 0(t0)
        bnez    t1, 1b

        mv      a0, s1
        call    open_input
        bltz    a0, failed
        mv      s2, a0
        li      a0, 0
        li      a7, SYS_brk
        ecall
        mv      s3, a0
        mv      s4, a0
gather: li      a2, BLOCK
        add     t0, s4, a2
        mv      a0, t0
        li      a7, SYS_brk
        ecall
        bltu    a0, t0, failed
        mv      a0, s2
        mv      a1, s4
        li      a7, SYS_read
        ecall
        bltz    a0, failed
        add     s4, s4, a0
        bnez    a0, gather

        mv      a1, s4
        li      t1, '\n'
line:   beqz    s0, found
        beq     a1, s3, found
        addi    s0, s0, -1
1:      addi    a1, a1, -1              # a line has at least one byte, whether or not that is a newline
        beq     a1, s3, found
        lbu     t0, -1(a1)
        bne     t0, t1, 1b
        j       line
found:  li      a0, STDOUT
        sub     a2, s4, a1
        call    write_bytes
        beqz    a0, leave
        li      a0, EXIT_TROUBLE
        j       leave

failed: la      a0, unreadable
        mv      a1, s1
        j       give_up
misused:
        la      a0, usage
        la      a1, operands
        j       give_up
