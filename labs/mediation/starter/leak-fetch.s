# Starts as alice, and reads /secret after her access has ended, through desk_fetch.

        .include "desk.inc"

# main() -> never returns.
main:
        # YOUR CODE HERE.
        li      a0, -ENOSYS
        j       finish
