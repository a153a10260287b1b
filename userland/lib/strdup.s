# Copying a string to the heap.

        .text
# strdup(a0 string) -> a0 a copy from malloc, or 0 if there is no memory for it
        .weak   strdup
strdup: addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 8(sp)
        call    __strlen
        addi    a0, a0, 1
        sw      a0, 4(sp)
        call    __malloc
        lw      a2, 4(sp)
        lw      a1, 8(sp)
        lw      ra, 12(sp)
        addi    sp, sp, 16
        beqz    a0, 1f
        tail    __memcpy
1:      ret
