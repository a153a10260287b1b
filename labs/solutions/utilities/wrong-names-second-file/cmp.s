# Wrong: its message names the second file, whichever one failed.
        .include "common.inc"

        .equ    BLOCK, 1024
        .equ    EXIT_DIFFERENT, 1
        .equ    INPUT_NAME, 0
        .equ    INPUT_DESCRIPTOR, 4
        .equ    INPUT_NEXT, 8
        .equ    INPUT_END, 12
        .equ    INPUT_BUFFER, 16

        .section .rodata
usage:  .asciz  "usage: cmp "
operands:
        .asciz  "FILE1 FILE2"
unreadable:
        .asciz  "cmp: cannot read "
at_byte:
        .asciz  "differ: byte "
at_line:
        .asciz  ", line "

        .bss
        .balign 4
first:  .zero   INPUT_BUFFER + BLOCK
second: .zero   INPUT_BUFFER + BLOCK
        .zero   10
digits_end:
        .zero   1

        .text
        .globl  _start
# _start: s0 the byte's number, s1 the line's, s2 the byte from the first input
_start: lw      t0, 0(sp)
        li      t1, 3
        bne     t0, t1, misused
        la      a0, first
        lw      a1, 8(sp)
        call    begin
        la      a0, second
        lw      a1, 12(sp)
        call    begin
        li      s0, 0
        li      s1, 1
compare:
        addi    s0, s0, 1
        la      a0, first
        call    next_byte
        mv      s2, a0
        la      a0, second
        call    next_byte
        bne     a0, s2, differ
        addi    t0, s2, -'\n'
        seqz    t0, t0
        add     s1, s1, t0
        bgez    s2, compare
        li      a0, 0
        j       leave

differ: la      a0, at_byte
        mv      a1, s0
        call    write_field
        la      a0, at_line
        mv      a1, s1
        call    write_field
        li      a0, STDOUT
        la      a1, newline
        call    write_text
        li      a0, EXIT_DIFFERENT
        j       leave
misused:
        la      a0, usage
        la      a1, operands
        j       give_up

# begin(a0 input, a1 name): opens it, or gives up.
begin:  addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 8(sp)
        sw      a1, INPUT_NAME(a0)
        mv      a0, a1
        call    open_input
        lw      t0, 8(sp)
        bltz    a0, failed
        sw      a0, INPUT_DESCRIPTOR(t0)
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

# next_byte(a0 input) -> a0 the byte, or EOF
next_byte:
        mv      t0, a0
        lw      a1, INPUT_NEXT(t0)
        lw      t1, INPUT_END(t0)
        bne     a1, t1, 1f
        lw      a0, INPUT_DESCRIPTOR(t0)
        addi    a1, t0, INPUT_BUFFER
        li      a2, BLOCK
        li      a7, SYS_read
        ecall
        bltz    a0, failed
        beqz    a0, 2f
        add     t1, a1, a0
        sw      t1, INPUT_END(t0)
1:      lbu     a0, 0(a1)
        addi    a1, a1, 1
        sw      a1, INPUT_NEXT(t0)
        ret
2:      li      a0, EOF
        ret
failed: la      a0, unreadable
        lw      a1, second + INPUT_NAME
        j       give_up

# write_field(a0 string, a1 number): writes both to standard output.
write_field:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a1, 8(sp)
        mv      a1, a0
        li      a0, STDOUT
        call    write_text
        lw      t0, 8(sp)
        la      a1, digits_end
        li      t1, 10
1:      remu    t2, t0, t1
        addi    t2, t2, '0'
        addi    a1, a1, -1
        sb      t2, 0(a1)
        divu    t0, t0, t1
        bnez    t0, 1b
        lw      ra, 12(sp)
        addi    sp, sp, 16
        li      a0, STDOUT
        j       write_text
