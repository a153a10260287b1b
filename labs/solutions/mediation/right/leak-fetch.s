# Starts as alice, and reads /secret after her access has ended, through desk_fetch.

        .include "desk.inc"

# main() -> never returns. s0 = the ticket.
main:   call    take_ticket
        mv      s0, a0
        la      a1, scrap
        li      a7, DESK_FETCH
        ecall
        li      a0, EXPIRY
        call    sleep_until
        mv      a0, s0
        la      a1, buffer
        li      a7, DESK_FETCH
        ecall
        j       finish

        .bss
scrap:  .space  MOST_BYTES
