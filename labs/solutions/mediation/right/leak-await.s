# Starts as alice, and reads /secret after her access has ended, through desk_await.

        .include "desk.inc"

# main() -> never returns. s0 = the ticket.
main:   call    take_ticket
        mv      s0, a0
        la      a0, bell
        call    pipe
        call    fork
        beqz    a0, ring
        mv      a0, s0
        la      a1, buffer
        lw      a2, bell
        li      a7, DESK_AWAIT
        ecall
        j       finish

# ring() -> never returns. The child writes a byte once the grant has ended.
ring:
        li      a0, EXPIRY
        call    sleep_until
        lw      a0, bell + 4
        la      a1, secret
        li      a2, 1
        call    write
        call    exit

        .data
        .balign 4
bell:   .word   0, 0
