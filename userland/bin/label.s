# label FILE [START END]: shows a file's interval, or sets it to [START, END).
        .include "timps.inc"

        .section .rodata
usage:  .ascii  "label FILE [START END]\n"
        .asciz  "START and END are ticks: a number, now, +N from now, or forever."
not_root:
        .asciz  "only root may label a file"
bounded:
        .asciz  "%s: [%u, %u)\n"
endless:
        .asciz  "%s: [%u, forever)\n"

        .bss
        .balign 4
interval:
        .zero   INTERVAL_SIZE

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   lw      s0, 4(a1)               # s0: the file
        li      t0, 2
        beq     a0, t0, show
        li      t0, 4
        beq     a0, t0, change
        la      a0, usage
        tail    fail_with_usage

change: lw      a0, 8(a1)
        lw      a1, 12(a1)
        call    interval_or_fail
        mv      a2, a1
        mv      a1, a0
        mv      a0, s0
        call    set_label
        bltz    a0, refused
        tail    exit

show:   la      s1, interval
        mv      a0, s0
        mv      a1, s1
        call    get_label
        bltz    a0, refused
        la      a0, bounded
        mv      a1, s0
        lw      a2, INTERVAL_START(s1)
        lw      a3, INTERVAL_END(s1)
        li      t0, FOREVER
        bne     a3, t0, 1f
        la      a0, endless
1:      call    printf
        call    check_output
        li      a0, 0
        tail    exit

refused:
        mv      a1, s0
        la      a2, not_root
        tail    fail_as_administrator
