# workload OPENS LOADS: maps /secret OPENS times, and loads from it LOADS times after each.
# Every fourth request is for a header alone, and loads once.

        .include "timps.inc"

        .equ    MAPPED_BYTES, 4096
        .equ    HEADER_MASK, 3

        .data
path:   .asciz  "/secret"
usage:  .asciz  "usage: --policy desk.toml --as alice workload.s OPENS LOADS, both from 1"

        .text
# main(a0 = argc, a1 = argv) -> never returns. s0 = opens left, s1 = loads an open, s2 = the descriptor.
main:   li      t0, 3
        bne     a0, t0, refuse
        lw      s1, 8(a1)
        lw      a0, 4(a1)
        call    atoi
        mv      s0, a0
        mv      a0, s1
        call    atoi
        mv      s1, a0
        blez    s0, refuse
        blez    s1, refuse
request:
        la      a0, path
        li      a1, O_RDONLY
        call    open
        bltz    a0, refuse
        mv      s2, a0
        li      a0, 0
        li      a1, MAPPED_BYTES
        li      a2, PROT_READ
        li      a3, MAP_SHARED
        mv      a4, s2
        li      a5, 0
        call    mmap
        li      t0, 1
        andi    t1, s0, HEADER_MASK
        beqz    t1, 1f
        mv      t0, s1
1:      lw      t1, 0(a0)
        addi    t0, t0, -1
        bnez    t0, 1b
        li      a1, MAPPED_BYTES
        call    munmap
        mv      a0, s2
        call    close
        addi    s0, s0, -1
        bnez    s0, request
        li      a0, 0
        call    exit
refuse: la      a0, usage
        call    puts
        li      a0, 1
        call    exit
