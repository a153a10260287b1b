# sleep TICKS: waits until that many more ticks have begun.
        .include "timps.inc"

        .section .rodata
usage:  .asciz  "sleep TICKS\nTICKS is a whole number, at most 4294967295."

        .data
ticks:  .word   0

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   li      t0, 2
        bne     a0, t0, misused
        lw      a0, 4(a1)
        la      a1, ticks
        call    parse_unsigned
        bltz    a0, misused
        call    now
        lw      s0, ticks
        add     s0, s0, a0              # s0: the tick to wake at
        bgeu    s0, a0, 1f
        li      s0, FOREVER             # the sum wrapped round
1:      mv      a0, s0
        call    sleep_until
        li      t0, -EINTR
        beq     a0, t0, 1b
        li      a0, 0
        tail    exit
misused:
        la      a0, usage
        tail    fail_with_usage
