# Errors from the calls that only root may make, in the words of the policy.
        .include "timps.inc"

        .section .rodata
no_subject:
        .asciz  "%s: no such subject (the subject command adds one)"

        .text
# fail_as_administrator(a0 -errno, a1 the name of what it concerns, a2 what to say to one who is not root):
# complains, and exits with status 1.
        .weak   fail_as_administrator
fail_as_administrator:
        li      t0, -EPERM
        beq     a0, t0, 1f
        li      t0, -ESRCH
        beq     a0, t0, 2f
        tail    __fail_about
1:      mv      a0, a2
        tail    __fail
2:      la      a0, no_subject
        tail    __fail
