# The names of the relations: reading them from grant's arguments, and printing them in its list.

        .section .rodata
bad_relation:
        .asciz  "'%s' is not a relation (type grant alone for the list)"
joined: .asciz  "%c%s"
nothing:
        .asciz  " (none)"

equals: .asciz  "equals"
finished_by:
        .asciz  "finished_by"
finishes:
        .asciz  "finishes"
started_by:
        .asciz  "started_by"
starts: .asciz  "starts"
met_by: .asciz  "met_by"
meets:  .asciz  "meets"
overlapped_by:
        .asciz  "overlapped_by"
overlaps:
        .asciz  "overlaps"
includes:
        .asciz  "includes"
during: .asciz  "during"
after:  .asciz  "after"
before: .asciz  "before"
within: .asciz  "within"
any:    .asciz  "any"
        .balign 4
relations:                              # the groups come first, so that a listing prefers them
        .word   any, REL_ANY
        .word   within, REL_WITHIN
        .word   equals, REL_EQUALS
        .word   finished_by, REL_FINISHED_BY
        .word   finishes, REL_FINISHES
        .word   started_by, REL_STARTED_BY
        .word   starts, REL_STARTS
        .word   met_by, REL_MET_BY
        .word   meets, REL_MEETS
        .word   overlapped_by, REL_OVERLAPPED_BY
        .word   overlaps, REL_OVERLAPS
        .word   includes, REL_INCLUDES
        .word   during, REL_DURING
        .word   after, REL_AFTER
        .word   before, REL_BEFORE
        .word   0

        .equ    RELATION_ROW_SIZE, 8

        .text
# relations_or_fail(a0 names joined by commas, which it cuts apart) -> a0 their bits
# An unknown name ends the program with a message.
relations_or_fail:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        sw      s2, 0(sp)
        mv      s0, a0                  # s0: this name
        li      s1, 0                   # s1: the bits so far
1:      mv      a0, s0
        li      a1, ','
        call    strchr
        mv      s2, a0                  # s2: the next name, or 0
        beqz    s2, 2f
        sb      zero, 0(s2)
        addi    s2, s2, 1
2:      mv      a0, s0
        call    make_lower_case
        la      a0, relations
        mv      a1, s0
        call    value_of_name
        beqz    a0, 3f
        or      s1, s1, a0
        mv      s0, s2
        bnez    s0, 1b
        mv      a0, s1
        lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        lw      s2, 0(sp)
        addi    sp, sp, 16
        ret
3:      la      a0, bad_relation
        mv      a1, s0
        tail    fail

# make_lower_case(a0 text): changes its capital letters in place.
make_lower_case:
        lbu     t0, 0(a0)
        addi    t1, t0, -'A'
        li      t2, 'Z' - 'A'
        bgtu    t1, t2, 1f
        addi    t1, t1, 'a'
        sb      t1, 0(a0)
1:      addi    a0, a0, 1
        bnez    t0, make_lower_case
        ret

# buffer_relations(a0 their bits): adds a space and their names, joined by commas, to the buffered output.
buffer_relations:
        bnez    a0, 1f
        la      a0, nothing
        tail    buffer_format
1:      enter   ra, s0, s1, s2
        mv      s0, a0                  # s0: the bits not yet named
        la      s1, relations           # s1: the next row
        li      s2, ' '                 # s2: what goes before the next name
2:      lw      a2, 0(s1)
        lw      t0, 4(s1)
        addi    s1, s1, RELATION_ROW_SIZE
        and     t1, s0, t0
        bne     t1, t0, 2b
        xor     s0, s0, t0
        la      a0, joined
        mv      a1, s2
        call    buffer_format
        li      s2, ','
        bnez    s0, 2b
        leave   ra, s0, s1, s2
