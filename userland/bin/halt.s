# halt [STATUS]: stops the system.
        .include "timps.inc"

        .equ    MOST_STATUS, 255

        .section .rodata
usage:  .asciz  "halt [STATUS]\nSTATUS is a number from 0 to 255."
not_root:
        .asciz  "only root may halt the system"

        .data
status: .word   0

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   li      t0, 2
        bgt     a0, t0, misused
        lw      s0, 4(a1)               # s0: the argument, or 0
        beqz    s0, 1f
        mv      a0, s0
        la      a1, status
        call    parse_unsigned
        bltz    a0, misused
1:      lw      a0, status
        li      t0, MOST_STATUS
        bgtu    a0, t0, misused
        call    halt
        la      a0, not_root
        tail    fail
misused:
        la      a0, usage
        tail    fail_with_usage
