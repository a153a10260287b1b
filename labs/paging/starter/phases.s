# phases [SEED]: works on a few pages at a time, with a rare visit elsewhere, and now and then moves on for good.

        .include "table.inc"

        .equ    PHASES, 6
        .equ    WORKING_SET, 16         # pages; a power of two
        .equ    STEPS_IN_A_PHASE, 2000
        .equ    STRAY_EVERY, 16         # steps; a power of two

        .text
# work() -> a0 a checksum
work:   addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        li      s0, 0                   # s0: the checksum
        li      s1, PHASES * WORKING_SET # s1: the first page of the working set
1:      li      s2, STEPS_IN_A_PHASE
2:      call    rand
        andi    t0, s2, STRAY_EVERY - 1
        andi    a0, a0, TABLE_PAGES - 1
        beqz    t0, 3f
        andi    a0, a0, WORKING_SET - 1
        add     a0, a0, s1
3:      call    visit
        add     s0, s0, a0
        addi    s2, s2, -1
        bnez    s2, 2b
        addi    s1, s1, -WORKING_SET
        bnez    s1, 1b
        mv      a0, s0
        lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        addi    sp, sp, 32
        ret
