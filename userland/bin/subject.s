# subject NAME START END: adds a subject with the interval [START, END), or gives that interval to one that exists.
        .include "timps.inc"

        .section .rodata
usage:  .ascii  "subject NAME START END\n"
        .asciz  "START and END are ticks: a number, now, +N from now, or forever."
not_root:
        .asciz  "only root may add or change a subject"
bad_name:
        .asciz  "%s: not a name that a subject can have"

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   li      t0, 4
        bne     a0, t0, misused
        lw      s0, 4(a1)               # s0: the name
        lw      a0, 8(a1)
        lw      a1, 12(a1)
        call    interval_or_fail
        mv      a2, a1
        mv      a1, a0
        mv      a0, s0
        call    set_subject
        bltz    a0, refused
        tail    exit

refused:
        mv      a1, s0
        li      t0, -EINVAL             # the interval was checked above, so it is the name
        beq     a0, t0, 1f
        la      a2, not_root
        tail    fail_as_administrator
1:      la      a0, bad_name
        tail    fail
misused:
        la      a0, usage
        tail    fail_with_usage
