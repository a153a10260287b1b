# Shell's sort: an insertion sort of the items that lie a gap apart, for smaller and smaller gaps down to 1.

        .text
# sort_strings(a0 array of addresses of strings, a1 count): puts the array in the order of strcmp.
        .weak   sort_strings
sort_strings:
        addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        sw      s3, 12(sp)
        sw      s4, 8(sp)
        sw      s5, 4(sp)
        mv      s0, a0                  # s0: the start of the array
        slli    s2, a1, 2               # s2: the gap, in bytes
        add     s1, s0, s2              # s1: the end of the array
next_gap:
        srli    s2, s2, 3               # half as many whole words
        slli    s2, s2, 2
        beqz    s2, sorted
        add     s3, s0, s2              # s3: the item to insert
next_item:
        bgeu    s3, s1, next_gap
        mv      s4, s3                  # s4: where it has got to
        addi    s3, s3, 4
sink:   sub     s5, s4, s2              # s5: the place one gap before
        bltu    s5, s0, next_item
        lw      a0, 0(s5)
        lw      a1, 0(s4)
        call    __strcmp
        blez    a0, next_item
        lw      t0, 0(s5)
        lw      t1, 0(s4)
        sw      t1, 0(s5)
        sw      t0, 0(s4)
        mv      s4, s5
        j       sink
sorted: lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        lw      s3, 12(sp)
        lw      s4, 8(sp)
        lw      s5, 4(sp)
        addi    sp, sp, 32
        ret
