# Wrong: it takes the end of the range for its last byte.
        .text
        .globl  lease
# lease(a0 virtual, a1 length, a2 ticks)
lease:  beqz    a1, 3f
        csrr    t0, stick
        add     a2, a2, t0
        bgeu    a2, t0, 1f
        li      a2, -1
1:      add     a1, a1, a0
        srli    a1, a1, PAGE_SHIFT
        srli    a0, a0, PAGE_SHIFT
        li      t1, 1
2:      slli    t0, a0, PAGE_SHIFT
        setex   t0, a2
        settc   t0, t1
        addi    a0, a0, 1
        bleu    a0, a1, 2b
3:      ret
