# Blocks of bytes.

        .text
# memcpy(a0 destination, a1 source, a2 count) -> a0 the destination. It goes upwards, by words where it can.
        .weak   memcpy
        .globl  __memcpy
__memcpy:
memcpy: mv      t0, a0
        add     t1, a0, a2              # t1: the end of the destination
        or      t2, a0, a1
        andi    t2, t2, 3
        bnez    t2, 2f
        andi    t2, t1, -4              # t2: the end of its whole words
1:      beq     t0, t2, 2f
        lw      t3, 0(a1)
        sw      t3, 0(t0)
        addi    t0, t0, 4
        addi    a1, a1, 4
        j       1b
2:      beq     t0, t1, 3f
        lbu     t3, 0(a1)
        sb      t3, 0(t0)
        addi    t0, t0, 1
        addi    a1, a1, 1
        j       2b
3:      ret

# memmove(a0 destination, a1 source, a2 count) -> a0 the destination. The two may overlap.
        .weak   memmove
memmove:
        sub     t0, a0, a1
        bgeu    t0, a2, __memcpy          # going upwards is safe unless the destination begins inside the source
1:      addi    a2, a2, -1
        add     t0, a1, a2
        lbu     t1, 0(t0)
        add     t0, a0, a2
        sb      t1, 0(t0)
        bnez    a2, 1b
        ret

# memset(a0 destination, a1 byte, a2 count) -> a0 the destination
        .weak   memset
        .globl  __memset
__memset:
memset: mv      t0, a0
        add     t1, a0, a2
1:      beq     t0, t1, 2f
        sb      a1, 0(t0)
        addi    t0, t0, 1
        j       1b
2:      ret

# memcmp(a0 left, a1 right, a2 count) -> a0 negative, 0 or positive, by the first bytes that differ
        .weak   memcmp
memcmp: mv      t0, a0
        li      a0, 0
1:      beqz    a2, 2f
        lbu     t1, 0(t0)
        lbu     t2, 0(a1)
        addi    t0, t0, 1
        addi    a1, a1, 1
        addi    a2, a2, -1
        sub     a0, t1, t2
        beqz    a0, 1b
2:      ret

# memchr(a0 bytes, a1 byte, a2 count) -> a0 its first place, or 0
        .weak   memchr
memchr: andi    a1, a1, 0xff
        add     t1, a0, a2
1:      beq     a0, t1, 2f
        lbu     t0, 0(a0)
        beq     t0, a1, 3f
        addi    a0, a0, 1
        j       1b
2:      li      a0, 0
3:      ret
