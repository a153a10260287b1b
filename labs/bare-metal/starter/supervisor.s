# Page tables, leases and the expiry handler, in S-mode. Tables lie at their physical addresses.
        .include "machine.inc"

        .text
        .globl  map_page, unmap_page, translate, lease, trap_entry
# map_page(a0 virtual, a1 physical, a2 flags)
map_page:
        # YOUR CODE HERE
        ret

# unmap_page(a0 virtual)
unmap_page:
        # YOUR CODE HERE
        ret

# translate(a0 virtual) -> a0 physical, or -1
translate:
        # YOUR CODE HERE
        li      a0, -1
        ret

# lease(a0 virtual, a1 length, a2 ticks)
lease:
        # YOUR CODE HERE
        ret

        .balign 4
# trap_entry: every register is the user's, and sscratch is the top of a stack.
trap_entry:
        # YOUR CODE HERE: deal with an expiry. Any other trap ends as below.
        csrr    a0, scause
        csrr    a1, stval
        tail    terminate
