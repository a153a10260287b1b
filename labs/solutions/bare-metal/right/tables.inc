# Walking and changing the page table that satp names.

# The address of the entry for `virtual` in the root.
        .macro  root_entry entry, virtual
        csrr    \entry, satp
        slli    \entry, \entry, PAGE_SHIFT
        srli    t6, \virtual, MEGAPAGE_SHIFT
        slli    t6, t6, 2
        add     \entry, \entry, t6
        .endm

# Turns an entry of the root into the address of the leaf for `virtual`.
        .macro  descend entry, virtual
        srli    \entry, \entry, NUMBER_SHIFT
        slli    \entry, \entry, PAGE_SHIFT
        srli    t6, \virtual, PAGE_SHIFT
        andi    t6, t6, INDEX_MASK
        slli    t6, t6, 2
        add     \entry, \entry, t6
        .endm

        .text
        .globl  map_page, unmap_page, translate
# map_page(a0 virtual, a1 physical, a2 flags)
map_page:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 8(sp)
        srli    a1, a1, PAGE_SHIFT - NUMBER_SHIFT
        or      a1, a1, a2
        ori     a1, a1, V
        sw      a1, 4(sp)
        root_entry t0, a0
        lw      t1, 0(t0)
        andi    t2, t1, V
        bnez    t2, 1f
        sw      t0, 0(sp)
        call    allocate_table
        srli    t1, a0, PAGE_SHIFT - NUMBER_SHIFT
        ori     t1, t1, V
        lw      t0, 0(sp)
        sw      t1, 0(t0)
1:      lw      a0, 8(sp)
        descend t1, a0
        lw      a1, 4(sp)
        sw      a1, 0(t1)
        li      t0, PAGE_SIZE
        add     t1, t1, t0
        sw      zero, 0(t1)             # the new page must not inherit the old one's ex
        sfence.vma a0
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

# unmap_page(a0 virtual)
unmap_page:
        root_entry t0, a0
        lw      t0, 0(t0)
        andi    t1, t0, V
        beqz    t1, 1f
        descend t0, a0
        sw      zero, 0(t0)
        sfence.vma a0
1:      ret

# translate(a0 virtual) -> a0 physical, or -1
translate:
        root_entry t0, a0
        lw      t0, 0(t0)
        li      t2, (1 << MEGAPAGE_SHIFT) - 1
        andi    t1, t0, V
        beqz    t1, 2f
        andi    t1, t0, R | W | X
        bnez    t1, 1f
        descend t0, a0
        lw      t0, 0(t0)
        li      t2, PAGE_SIZE - 1
        andi    t1, t0, V
        beqz    t1, 2f
1:      srli    t0, t0, NUMBER_SHIFT
        slli    t0, t0, PAGE_SHIFT
        and     a0, a0, t2
        or      a0, a0, t0
        ret
2:      li      a0, -1
        ret
