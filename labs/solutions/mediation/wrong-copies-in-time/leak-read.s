# Starts as alice, and reads /secret after her access has ended, through desk_read.

        .include "desk.inc"

# main() -> never returns. s0 = the ticket.
main:   call    take_ticket
        mv      s0, a0
        mv      a0, s0
        la      a1, buffer
        li      a7, DESK_READ
        ecall
        li      a0, EXPIRY
        call    sleep_until
        li      a0, 0
        j       finish
