# ask KIND TICKS [TEXT]: sends the board's server one request, and prints the reply.
# If a page comes with it, it writes TEXT there, and prints what the page holds.
# A child then keeps the page until the loan ends, so that the console shows the loan.
        .include "timps.inc"
        .include "protocol.inc"

        .section .rodata
usage:  .asciz  "ask KIND TICKS [TEXT]"
name:   .asciz  "board"
report: .asciz  "tick %u: status %d, due %u, modes %u, until %u\n"

        .bss
        .balign 4
message:
        .zero   MESSAGE_SIZE

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
main:   li      t0, 3
        blt     a0, t0, misused
        la      s0, message             # s0: the message
        mv      s1, a1                  # s1: argv
        lw      a0, 4(s1)
        call    atoi
        sw      a0, KIND(s0)
        lw      a0, 8(s1)
        call    atoi
        sw      a0, TICKS(s0)
        li      t0, DATA_LENGTH
        sw      t0, MESSAGE_LENGTH(s0)
        la      a0, name
        mv      a1, s0
        call    call
        bltz    a0, failed
        call    now
        mv      a1, a0
        la      a0, report
        lw      a2, STATUS(s0)
        lw      a3, DUE(s0)
        lw      a4, MESSAGE_MODES(s0)
        lw      a5, MESSAGE_UNTIL(s0)
        call    printf
        lw      t0, MESSAGE_PAGES(s0)
        beqz    t0, 2f
        lw      a1, 12(s1)
        beqz    a1, 1f
        lw      a0, MESSAGE_ADDRESS(s0)
        call    strcpy
1:      lw      a0, MESSAGE_ADDRESS(s0)
        call    puts
        call    fork
        bnez    a0, 2f
        lw      a0, MESSAGE_UNTIL(s0)
        call    sleep_until
2:      li      a0, 0
        tail    exit
failed: la      a1, name
        tail    fail_about
misused:
        la      a0, usage
        tail    fail_with_usage
