# reserve TICKS FILE: makes a duration request, to read the file for that many ticks, and says whether it is granted.
# The kernel decides it on [now, now + TICKS) in place of now, so it can be refused while a plain open succeeds.
        .include "utility.inc"

        .section .rodata
usage:  .asciz  "reserve TICKS FILE\nTICKS is a whole number from 1 on."
granted:
        .asciz  "%s: granted for [%u, %u)\n"
refusal:
        .asciz  "%s: refused for %u ticks from tick %u"
too_long:
        .asciz  "%u ticks from tick %u go past the last tick"

        .data
ticks:  .word   0

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   unless_is a0, 3, misused
        lw      s0, 8(a1)               # s0: the file
        lw      a0, 4(a1)
        la      a1, ticks
        call    parse_unsigned
        bltz    a0, misused
        lw      s1, ticks               # s1: the duration
        beqz    s1, misused
        call    now
        mv      s2, a0                  # s2: the tick of the request
        not     t0, s2                  # the ticks from now to FOREVER
        bgeu    s1, t0, past_the_end
        li      a0, AT_FDCWD
        mv      a1, s0
        li      a2, O_RDONLY
        mv      a3, s1
        call    open_for
        bltz    a0, refused
        la      a0, granted
        mv      a1, s0
        mv      a2, s2
        add     a3, s2, s1
        call    buffer_format
        li      a0, 0
        tail    exit_utility

refused:
        mv      a1, s0
        if_is   a0, -EACCES, 1f
        tail    fail_about
1:      la      a0, refusal
        mv      a2, s1
        mv      a3, s2
        tail    fail
past_the_end:
        la      a0, too_long
        mv      a1, s1
        mv      a2, s2
        tail    fail
misused:
        la      a0, usage
        tail    fail_with_usage
