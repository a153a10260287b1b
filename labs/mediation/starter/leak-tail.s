# Starts as root, and reads /secret as mallory, through desk_tail.

        .include "desk.inc"

# main() -> never returns.
main:
        # YOUR CODE HERE.
        li      a0, -ENOSYS
        j       finish
