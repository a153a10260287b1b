# Reading numbers.
        .include "timps.inc"

        .equ    DECIMAL, 10

        .text
# parse_unsigned(a0 text, a1 address for the number) -> a0 0, -EINVAL unless the text is decimal digits and nothing
# else, or -ERANGE if the number needs more than 32 bits
        .weak   parse_unsigned
        .globl  __parse_unsigned
__parse_unsigned:
parse_unsigned:
        li      t0, 0                   # the number so far
        li      t1, DECIMAL
        lbu     t2, 0(a0)
1:      addi    t2, t2, -'0'
        bgeu    t2, t1, not_a_number    # unsigned, so this catches what lies below '0' too
        mulhu   t3, t0, t1
        bnez    t3, too_large
        mul     t0, t0, t1
        add     t0, t0, t2
        bltu    t0, t2, too_large       # the sum wrapped round
        addi    a0, a0, 1
        lbu     t2, 0(a0)
        bnez    t2, 1b
        sw      t0, 0(a1)
        li      a0, 0
        ret
not_a_number:
        li      a0, -EINVAL
        ret
too_large:
        li      a0, -ERANGE
        ret
