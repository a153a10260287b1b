# grant SUBJECT FILE MODES [TO TS SO]: enters a phi in the temporal authorization matrix, for each of the modes.
        .include "timps.inc"

        .section .rodata
usage:  .ascii  "grant SUBJECT FILE MODES [TO TS SO]\n"
        .ascii  "MODES are letters of rwx. TO relates now to the file's interval, TS now\n"
        .ascii  "to the subject's, and SO the subject's to the file's. Left out, they are\n"
        .ascii  "within within any. Each is one or more of these, joined by commas:\n"
        .ascii  "  before meets overlaps starts during finishes equals within any\n"
        .asciz  "  after met_by overlapped_by started_by includes finished_by"
not_root:
        .asciz  "only root may grant access"
bad_modes:
        .asciz  "'%s': MODES must be letters of rwx"
bad_relation:
        .asciz  "'%s' is not a relation (type grant alone for the list)"
mode_letters:
        .asciz  "rwx"                   # in the order of their bits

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
relations:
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
        .word   within, REL_WITHIN
        .word   any, REL_ANY
        .word   0

# The places of the arguments in argv
        .equ    ARG_SUBJECT, 4
        .equ    ARG_FILE, 8
        .equ    ARG_MODES, 12
        .equ    ARG_TO, 16
        .equ    ARG_TS, 20
        .equ    ARG_SO, 24

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   mv      s0, a1
        li      s1, REL_WITHIN          # s1: to
        li      s2, REL_WITHIN          # s2: ts
        li      s3, REL_ANY             # s3: so
        li      t0, 4
        beq     a0, t0, 1f
        li      t0, 7
        bne     a0, t0, misused
        lw      a0, ARG_TO(s0)
        call    relations_or_fail
        mv      s1, a0
        lw      a0, ARG_TS(s0)
        call    relations_or_fail
        mv      s2, a0
        lw      a0, ARG_SO(s0)
        call    relations_or_fail
        mv      s3, a0
1:      lw      a0, ARG_MODES(s0)
        call    modes_or_fail
        mv      a2, a0
        lw      a0, ARG_SUBJECT(s0)
        lw      a1, ARG_FILE(s0)
        mv      a3, s1
        mv      a4, s2
        mv      a5, s3
        call    set_grant
        bltz    a0, refused
        tail    exit

refused:
        lw      a1, ARG_FILE(s0)
        li      t0, -ESRCH
        bne     a0, t0, 1f
        lw      a1, ARG_SUBJECT(s0)
1:      la      a2, not_root
        tail    fail_as_administrator
misused:
        la      a0, usage
        tail    fail_with_usage

# modes_or_fail(a0 letters) -> a0 their bits. Bad text ends the program with a message.
modes_or_fail:
        mv      a1, a0
        mv      t0, a0
        li      a0, 0
        lbu     t1, 0(t0)
1:      la      t2, mode_letters
        li      t3, MODE_R              # t3: the bit of the letter at t2
2:      lbu     t4, 0(t2)
        beqz    t4, 4f
        beq     t4, t1, 3f
        addi    t2, t2, 1
        slli    t3, t3, 1
        j       2b
3:      or      a0, a0, t3
        addi    t0, t0, 1
        lbu     t1, 0(t0)
        bnez    t1, 1b
        ret
4:      la      a0, bad_modes
        tail    fail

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
2:      la      a0, relations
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
