# Line input. It reads a byte at a time, so that what follows the line is left for whichever program reads next.
        .include "timps.inc"

        .text
# read_line(a0 descriptor, a1 buffer, a2 its size, at least 1) -> a0 1 for a line, 0 at the end of the input, or -errno
# The line is stored with a NUL in place of its newline. One that does not fit (-E2BIG) or that holds a NUL (-EILSEQ)
# is still read to its end, so that its tail is not taken for the next line.
        .weak   read_line
read_line:
        addi    sp, sp, -16             # 0(sp): the byte just read
        mv      t0, a0
        mv      t1, a1                  # t1: where the next byte goes
        add     t2, a1, a2
        addi    t2, t2, -1              # t2: the last place, kept for the NUL
        li      t3, 0                   # t3: the result so far
        mv      a1, sp
        li      a2, 1
        li      a7, SYS_read
next_byte:
        mv      a0, t0
        ecall                           # changes no register but a0
        bltz    a0, return
        beqz    a0, line_ended
        bnez    t3, 1f
        li      t3, 1
1:      lbu     t4, 0(sp)
        li      t5, '\n'
        beq     t4, t5, line_ended
        beqz    t4, not_text
        beq     t1, t2, too_long
        sb      t4, 0(t1)
        addi    t1, t1, 1
        j       next_byte
not_text:
        li      t3, -EILSEQ
        j       next_byte
too_long:
        li      t3, -E2BIG
        j       next_byte
line_ended:
        mv      a0, t3
return: sb      zero, 0(t1)
        addi    sp, sp, 16
        ret
