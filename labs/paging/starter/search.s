# search [SEED]: binary searches. Each level of the tree is used half as often as the one above it.

        .include "table.inc"

        .equ    SEARCHES, 600

        .text
# work() -> a0 a checksum
work:   addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        sw      s3, 12(sp)
        li      s0, 0                   # s0: the checksum
        li      s1, SEARCHES
1:      call    rand
        andi    s2, a0, TABLE_PAGES - 1 # s2: the page that is sought
        li      s3, TABLE_PAGES / 2     # s3: the distance between probes at this level
2:      neg     a0, s3
        and     a0, a0, s2
        or      a0, a0, s3
        call    visit
        add     s0, s0, a0
        srli    s3, s3, 1
        bnez    s3, 2b
        addi    s1, s1, -1
        bnez    s1, 1b
        mv      a0, s0
        lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        lw      s3, 12(sp)
        addi    sp, sp, 32
        ret
