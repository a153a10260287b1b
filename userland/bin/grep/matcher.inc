# Matches a line without backtracking. Every item that some way of matching has reached is marked as waiting, and each
# byte moves all the marks at once. So the time is at most the length of the line times the length of the pattern.

        .text
# matches(a0 line, a1 length) -> a0 1 or 0
matches:
        add     a1, a0, a1              # a1: the end of the line
        lw      a2, items
        lw      a3, items_end
        lw      a4, at_start
        xori    a4, a4, 1               # a4: 1 if a match may begin after any byte
        lw      a5, at_end
        li      t1, 1                   # t1: 1 if a mark arrives at this item; past the last item, a match
        mv      t0, a2
1:      beq     t0, a3, after_items     # before any byte, the mark passes only over starred items
        sb      t1, ITEM_WAITING(t0)
        lbu     t2, ITEM_STARRED(t0)
        and     t1, t1, t2
        addi    t0, t0, ITEM_SIZE
        j       1b
after_items:
        beq     a0, a1, 4f
        bgtu    t1, a5, 4f              # a match, and no $ to wait for
        lbu     a6, 0(a0)
        addi    a0, a0, 1
        mv      t1, a4
        mv      t0, a2
2:      beq     t0, a3, after_items
        add     t2, t0, a6
        lbu     t2, 0(t2)
        lbu     t3, ITEM_WAITING(t0)
        and     t2, t2, t3              # t2: 1 if the item was waiting, and takes the byte
        lbu     t3, ITEM_STARRED(t0)
        beqz    t3, 3f
        or      t1, t1, t2              # a starred item keeps its mark, and passes it on as well
        mv      t2, t1
3:      sb      t1, ITEM_WAITING(t0)
        mv      t1, t2
        addi    t0, t0, ITEM_SIZE
        j       2b
4:      mv      a0, t1
        ret
