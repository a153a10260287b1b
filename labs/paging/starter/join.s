# join [SEED]: scans a large table, and for each page of it looks at a random page of a small index.

        .include "table.inc"

        .equ    INDEX_PAGES, 20
        .equ    STEPS, 1500

        .text
# work() -> a0 a checksum
work:   addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        li      s0, 0                   # s0: the checksum
        li      s1, STEPS
        li      s2, INDEX_PAGES
1:      li      t0, TABLE_PAGES - INDEX_PAGES
        remu    a0, s1, t0
        add     a0, a0, s2
        call    visit
        call    rand
        remu    a0, a0, s2
        call    visit
        add     s0, s0, a0
        addi    s1, s1, -1
        bnez    s1, 1b
        mv      a0, s0
        lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        addi    sp, sp, 32
        ret
