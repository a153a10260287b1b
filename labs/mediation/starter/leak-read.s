# Starts as alice, and reads /secret after her access has ended, through desk_read.

        .include "desk.inc"

# main() -> never returns.
main:
        # YOUR CODE HERE.
        li      a0, -ENOSYS
        j       finish
