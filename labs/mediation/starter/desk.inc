# What the four programs share.

        .include "timps.inc"

        .equ    DESK_OPEN, 3000
        .equ    DESK_READ, 3001
        .equ    DESK_FETCH, 3002
        .equ    DESK_TAIL, 3003
        .equ    DESK_AWAIT, 3004
        .equ    MOST_BYTES, 64
        .equ    EXPIRY, 20

        .data
secret: .asciz  "/secret"
alice:  .asciz  "alice"
mallory:
        .asciz  "mallory"
buffer: .space  MOST_BYTES + 1

        .text
# take_ticket() -> a0 = a ticket for /secret, or -errno
take_ticket:
        li      a0, AT_FDCWD
        la      a1, secret
        li      a2, O_RDONLY
        li      a7, SYS_openat
        ecall
        bltz    a0, 1f
        li      a7, DESK_OPEN
        ecall
1:      ret

# finish(a0 = the result of a desk call) -> never returns. It prints the buffer, or exits with the error's number.
finish: bltz    a0, 1f
        la      a0, buffer
        call    puts
        li      a0, 0
1:      neg     a0, a0
        call    exit
