# C's routines on integers.

        .equ    LOWER_CASE, 0x20        # the bit that tells 'a' from 'A'
        .equ    LARGEST_BASE, 36
        .equ    LONG_MAX, 0x7fffffff

        .text
# abs(a0 number) -> a0 its magnitude
        .weak   abs
abs:    bgez    a0, 1f
        neg     a0, a0
1:      ret

# atoi(a0 text) -> a0 the decimal number that it begins with, or 0
        .weak   atoi
atoi:   li      a1, 0
        li      a2, 10
        j       __strtol

# strtol(a0 text, a1 address for the end of the number or 0, a2 base) -> a0 the number, or the nearest that fits
# Base 0 means as C writes numbers: 0x for hexadecimal, 0 for octal. With no digits, the end is the text's start.
        .weak   strtol
        .globl  __strtol
__strtol:
strtol: mv      a3, a0                  # a3: the next character
        mv      a4, a0                  # a4: the end of the number so far
        li      a5, 0                   # a5: 1 if it is negative
        li      a0, 0
        li      t0, LARGEST_BASE
        bgtu    a2, t0, finish
        li      t0, 1
        beq     a2, t0, finish
skip_space:
        lbu     t0, 0(a3)
        addi    a3, a3, 1
        li      t1, ' '
        beq     t0, t1, skip_space
        addi    t1, t0, -'\t'
        li      t2, '\r' - '\t'
        bleu    t1, t2, skip_space
        li      t1, '+'
        beq     t0, t1, read_prefix
        li      a5, 1
        li      t1, '-'
        beq     t0, t1, read_prefix
        li      a5, 0
        addi    a3, a3, -1
read_prefix:
        li      t2, 10                  # t2: the base that the text suggests
        lbu     t0, 0(a3)
        li      t1, '0'
        bne     t0, t1, 2f
        addi    a4, a3, 1               # "0x" with no digit after it is the number 0
        li      t2, 8
        lbu     t0, 1(a3)
        ori     t0, t0, LOWER_CASE
        li      t1, 'x'
        bne     t0, t1, 2f
        li      t2, 16
        beqz    a2, 1f
        bne     a2, t2, 2f
1:      addi    a3, a3, 2
2:      bnez    a2, 3f
        mv      a2, t2
3:      li      a6, LONG_MAX
        add     a6, a6, a5              # a6: the largest magnitude
next_digit:
        lbu     t0, 0(a3)
        addi    t1, t0, -'0'            # t1: its value
        li      t2, 10
        bltu    t1, t2, 1f
        ori     t0, t0, LOWER_CASE
        addi    t1, t0, -'a'
        bltz    t1, finish
        addi    t1, t1, 10
1:      bgeu    t1, a2, finish
        addi    a3, a3, 1
        mv      a4, a3
        sub     t2, a6, t1
        divu    t2, t2, a2              # t2: the most that can take one more digit
        bgtu    a0, t2, 2f
        mul     a0, a0, a2
        add     a0, a0, t1
        j       next_digit
2:      mv      a0, a6
        j       next_digit
finish: beqz    a1, 1f
        sw      a4, 0(a1)
1:      beqz    a5, 2f
        neg     a0, a0
2:      ret
