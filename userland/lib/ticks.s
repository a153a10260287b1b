# Ticks and intervals as they are typed in a command.
        .include "timps.inc"

        .section .rodata
now_word:
        .asciz  "now"
forever_word:
        .asciz  "forever"
not_a_tick:
        .asciz  "%s: not a tick (write a number, now, +N or forever)"
too_late:
        .asciz  "%s: later than the last tick (write forever for no end)"
empty:  .asciz  "the interval [%s, %s) is empty: START must be before END"

        .text
# tick_or_fail(a0 text, a1 the current tick) -> a0 the tick that it names. Bad text ends the program with a message.
        .weak   tick_or_fail
        .globl  __tick_or_fail
__tick_or_fail:
tick_or_fail:
        addi    sp, sp, -16             # 0(sp): the number in the text
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        mv      s0, a0
        mv      s1, a1                  # s1: the result so far
        la      a1, now_word
        call    __strcmp
        beqz    a0, 2f
        lbu     t0, 0(s0)
        li      t1, '+'
        addi    a0, s0, 1
        beq     t0, t1, 1f
        li      s1, FOREVER
        mv      a0, s0
        la      a1, forever_word
        call    __strcmp
        beqz    a0, 2f
        li      s1, 0                   # a plain number counts from tick 0
        mv      a0, s0
1:      mv      a1, sp
        call    __parse_unsigned
        li      t0, -EINVAL
        beq     a0, t0, 3f
        bltz    a0, 4f
        lw      t0, 0(sp)
        add     s1, s1, t0
        bltu    s1, t0, 4f              # the sum wrapped round
        li      t0, FOREVER
        beq     s1, t0, 4f
2:      mv      a0, s1
        lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret
3:      la      a0, not_a_tick
        mv      a1, s0
        tail    __fail
4:      la      a0, too_late
        mv      a1, s0
        tail    __fail

# interval_or_fail(a0 text of the start, a1 text of the end) -> a0 start, a1 end
# Bad text or an empty interval ends the program with a message.
        .weak   interval_or_fail
interval_or_fail:
        addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        sw      s3, 12(sp)
        mv      s0, a0
        mv      s1, a1
        call    __now                     # only once, so that "now +5" is always 5 ticks long
        mv      s2, a0
        mv      a0, s0
        mv      a1, s2
        call    __tick_or_fail
        mv      s3, a0
        mv      a0, s1
        mv      a1, s2
        call    __tick_or_fail
        bgeu    s3, a0, 1f
        mv      a1, a0
        mv      a0, s3
        lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        lw      s3, 12(sp)
        addi    sp, sp, 32
        ret
1:      la      a0, empty
        mv      a1, s0
        mv      a2, s1
        tail    __fail
