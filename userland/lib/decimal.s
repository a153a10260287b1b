# A double as decimal text, for %f. It is a whole number times a power of two, so doubling or halving that number's
# digits, as on paper, gives every digit exactly.
#
#   a double:    | sign: 1 bit | exponent: 11 | fraction: 52 |
#   the buffer:  | ... whole digits | digits of the fraction ... |      a digit a byte
#                      ^ s0         ^ s1, the point          ^ s2, the end of those in use

        .equ    POINT, 312              # the largest double has 309 digits
        .equ    MOST_PLACES, 1074       # and the smallest is 2 to the power -1074
        .equ    FRACTION_HIGH_BITS, 20  # those in the high word
        .equ    EXPONENT_MASK, 0x7ff    # also the exponent of infinity and NaN

        .section .rodata
infinity:
        .ascii  "inf"
not_a_number:
        .ascii  "nan"

        .text
# __decimal(a0 low word, a1 high word, a2 places, a3 buffer of 1392 bytes) -> a0 the text, a1 its length
# The sign is left out. The text has a point even when no place follows it.
        .globl  __decimal
__decimal:
        srli    t0, a1, FRACTION_HIGH_BITS
        andi    t0, t0, EXPONENT_MASK
        slli    a1, a1, 32 - FRACTION_HIGH_BITS
        srli    a1, a1, 32 - FRACTION_HIGH_BITS
        li      t1, EXPONENT_MASK
        beq     t0, t1, no_digits
        addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        sw      s3, 12(sp)
        sw      s4, 8(sp)
        snez    t1, t0                  # all but the smallest numbers have a leading 1 that is not stored
        sub     t0, t0, t1
        addi    s3, t0, -MOST_PLACES    # s3: the power of two
        slli    t1, t1, FRACTION_HIGH_BITS
        or      a1, a1, t1
        addi    s1, a3, POINT
        mv      s0, s1
        mv      s2, s1
        li      s4, MOST_PLACES
        bgtu    a2, s4, 1f
        mv      s4, a2
1:      add     s4, s4, s1              # s4: the first digit that is not shown
2:      sb      zero, 0(a3)
        addi    a3, a3, 1
        bleu    a3, s4, 2b
3:      li      a2, 10
        call    __divide_wide
        addi    s0, s0, -1
        sb      a2, 0(s0)
        or      t0, a0, a1
        bnez    t0, 3b
4:      beqz    s3, 6f
        bltz    s3, 5f
        mv      a0, s2
        li      a1, 2
        li      a2, 0
        call    multiply
        addi    s3, s3, -1
        j       4b
5:      call    halve
        addi    s3, s3, 1
        j       4b
6:      call    round
        call    make_text
        lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        lw      s3, 12(sp)
        lw      s4, 8(sp)
        addi    sp, sp, 32
        ret
no_digits:
        or      t0, a0, a1
        li      a1, 3
        la      a0, infinity
        beqz    t0, 1f
        la      a0, not_a_number
1:      ret

# round(): goes to the nearest number that can be shown, and from half way to the even one.
round:  lbu     t0, -1(s4)
        andi    t0, t0, 1               # t0: 1 if a 5 rounds up
        addi    t1, s4, 1
        sltu    t1, t1, s2              # the last digit in use is never 0, so any that follow count
        or      t0, t0, t1
        lbu     t1, 0(s4)
        add     t0, t0, t1
        li      t1, 5
        sltu    a2, t1, t0
        mv      a0, s4
        li      a1, 1
        j       multiply

# multiply(a0 end of the digits, a1 factor, a2 what to add to the last)
multiply:
        li      t1, 10
1:      addi    a0, a0, -1
        lbu     t0, 0(a0)
        mul     t0, t0, a1
        add     t0, t0, a2
        divu    a2, t0, t1
        remu    t0, t0, t1
        sb      t0, 0(a0)
        bne     a0, s0, 1b
        beqz    a2, 2f
        addi    s0, s0, -1
        sb      a2, 0(s0)
2:      ret

# halve()
halve:  mv      t0, s0
        li      t1, 0                   # t1: the remainder
        li      t3, 10
1:      lbu     t2, 0(t0)
        mul     t1, t1, t3
        add     t2, t2, t1
        andi    t1, t2, 1
        srli    t2, t2, 1
        sb      t2, 0(t0)
        addi    t0, t0, 1
        bne     t0, s2, 1b
        beqz    t1, 2f
        li      t2, 5
        sb      t2, 0(s2)
        addi    s2, s2, 1
2:      ret

# make_text() -> a0 the text, a1 its length. The whole digits move down a byte, to make room for the point.
make_text:
        addi    t1, s1, -1
1:      lbu     t0, 0(s0)
        bnez    t0, 2f
        beq     s0, t1, 2f
        addi    s0, s0, 1               # drops a leading zero
        j       1b
2:      addi    a0, s0, -1
        sub     a1, s4, a0
3:      lbu     t0, 0(s0)
        addi    t0, t0, '0'
        sltu    t2, s0, s1
        sub     t2, s0, t2
        sb      t0, 0(t2)
        addi    s0, s0, 1
        bne     s0, s4, 3b
        li      t0, '.'
        sb      t0, 0(t1)
        ret
