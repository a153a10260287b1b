# A lock in one word of memory, which is 0 at first.
        .include "timps.inc"

        .text
        .globl  lock_try, lock_acquire, lock_release
# lock_try(a0 address of the lock) -> a0 1 if it took the lock, or 0 if that is held. It never waits.
lock_try:
        # YOUR CODE HERE
        li      a0, 0
        ret

# lock_acquire(a0 address of the lock): returns once the caller holds it.
lock_acquire:
        # YOUR CODE HERE
        ret

# lock_release(a0 address of the lock, which the caller holds)
lock_release:
        # YOUR CODE HERE
        ret
