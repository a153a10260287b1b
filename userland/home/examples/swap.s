# Walks over twice as many pages as the machine has, so that the kernel must swap. Each page must keep its number.
        .include "timps.inc"

        .section .rodata
report: .asciz  "%u pages kept their numbers; %u went out to swap, and %u came back\n"
wrong:  .asciz  "page %u has changed"
no_room:
        .asciz  "cannot map %u pages; boot with less --memory"

        .bss
        .balign 4
usage:  .zero   USAGE_SIZE

        .text
# main() -> does not return
main:   la      a0, usage
        call    memory_usage
        lw      s1, usage + USAGE_FRAMES
        slli    s1, s1, 1               # s1: how many pages
        li      s2, PAGE_SIZE
        li      a0, 0
        mul     a1, s1, s2
        li      a2, PROT_READ | PROT_WRITE
        li      a3, MAP_PRIVATE | MAP_ANONYMOUS
        li      a4, -1
        li      a5, 0
        call    mmap                    # takes no frame yet: a page gets one when it is first touched
        li      t0, MAP_FAILED
        beq     a0, t0, too_large
        mv      s0, a0

        mv      t0, s0
        li      a1, 0
1:      sw      a1, 0(t0)               # once memory is full, each new page pushes an old one out
        add     t0, t0, s2
        addi    a1, a1, 1
        bltu    a1, s1, 1b

        mv      t0, s0
        li      a1, 0
2:      lw      t1, 0(t0)               # a page fault brings it back
        bne     t1, a1, changed
        add     t0, t0, s2
        addi    a1, a1, 1
        bltu    a1, s1, 2b

        la      a0, usage
        call    memory_usage
        la      a0, report
        mv      a1, s1
        lw      a2, usage + USAGE_SWAPPED_OUT
        lw      a3, usage + USAGE_SWAPPED_IN
        call    printf
        li      a0, 0
        tail    exit
changed:
        la      a0, wrong
        tail    fail
too_large:
        la      a0, no_room
        mv      a1, s1
        tail    fail
