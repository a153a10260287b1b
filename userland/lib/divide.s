# Division of a 64-bit number, which RV32 has no instruction for.

        .text
# __divide_wide(a0 low word, a1 high word, a2 divisor below 65536) -> a0 and a1 the quotient, a2 the remainder
# Long division as at school: the high word, then each half of the low one with the remainder so far in front of it.
        .globl  __divide_wide
__divide_wide:
        remu    t0, a1, a2
        divu    a1, a1, a2
        slli    t0, t0, 16
        srli    t1, a0, 16
        or      t0, t0, t1
        divu    t2, t0, a2
        remu    t0, t0, a2
        slli    t0, t0, 16
        slli    t1, a0, 16
        srli    t1, t1, 16
        or      t0, t0, t1
        divu    a0, t0, a2
        remu    a2, t0, a2
        slli    t2, t2, 16
        or      a0, a0, t2
        ret
