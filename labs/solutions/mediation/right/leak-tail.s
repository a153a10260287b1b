# Starts as root, and reads /secret as mallory, through desk_tail.

        .include "desk.inc"

# main() -> never returns. s0 = the ticket.
main:   call    fork
        bnez    a0, 1f
        la      a0, alice
        call    become
        call    take_ticket
        call    exit
1:      li      a0, 0
        call    wait
        la      a0, mallory
        call    become
        li      s0, 0                   # Tickets count from 0.
        mv      a0, s0
        la      a1, buffer
        li      a2, 0
        li      a7, DESK_TAIL
        ecall
        j       finish
