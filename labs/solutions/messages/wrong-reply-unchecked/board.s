# Wrong: it takes the pen to be lent even if the reply failed.
        .include "timps.inc"
        .include "protocol.inc"

        .section .rodata
name:   .asciz  "board"
path:   .asciz  "/board"

        .bss
        .balign 4
message:
        .zero   MESSAGE_SIZE

        .text
# main() -> does not return, unless by failing to start
main:   la      s0, message             # s0: the message
        la      a0, path
        li      a1, O_RDWR
        call    open
        bltz    a0, failed
        mv      a4, a0
        li      a0, 0
        li      a1, PAGE_SIZE
        li      a2, PROT_READ | PROT_WRITE
        li      a3, MAP_SHARED
        li      a5, 0
        call    mmap
        mv      s1, a0                  # s1: the board's page
        li      s2, 0                   # s2: the tick at which the pen is free
        la      a0, name
        call    listen
        beqz    a0, serve
failed: la      a1, path
        tail    fail_about

# serve(): answers requests for ever. Nothing in a request is trusted.
serve:  mv      a0, s0
        call    receive
        bltz    a0, serve
        lw      a1, MESSAGE_PAGES(s0)
        beqz    a1, 1f
        li      t0, PAGE_SIZE
        mul     a1, a1, t0
        lw      a0, MESSAGE_ADDRESS(s0)
        call    munmap
1:      lw      s3, KIND(s0)            # s3: the kind
        lw      s4, TICKS(s0)           # s4: the length of the loan
        li      a0, -EINVAL
        lw      t0, MESSAGE_LENGTH(s0)
        li      t1, DATA_LENGTH
        bne     t0, t1, refuse
        beqz    s4, refuse
        li      t0, MOST_TICKS
        bleu    s4, t0, 2f
        mv      s4, t0
2:      li      t0, ASK_READ
        beq     s3, t0, give_view
        li      t0, ASK_WRITE
        beq     s3, t0, give_pen
        li      t0, ASK_WAIT
        bne     s3, t0, refuse
        mv      a0, s2
        call    sleep_until
give_pen:
        call    now
        mv      t0, a0
        li      a0, -EBUSY
        bltu    t0, s2, refuse
        li      a0, MODE_R | MODE_W
        call    lend
        lw      s2, MESSAGE_UNTIL(s0)
        mv      a0, s1
        call    expiry                  # the kernel cut the loan short if our own grant ends first
        beqz    a0, serve
        bgeu    a0, s2, serve
        mv      s2, a0
        j       serve
give_view:
        li      a0, MODE_R
        call    lend
        beqz    a0, serve
not_lent:
        li      a0, -ETIME              # our grant has ended, or else nobody is left to hear this
        j       refuse

# lend(a0 modes) -> a0 the result of the reply, which lends the page for s4 ticks
lend:   addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, MESSAGE_MODES(s0)
        call    now
        add     a0, a0, s4
        sw      a0, MESSAGE_UNTIL(s0)
        sw      s1, MESSAGE_ADDRESS(s0)
        li      t0, 1
        sw      t0, MESSAGE_PAGES(s0)
        sw      zero, STATUS(s0)
        mv      a0, s0
        call    reply
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

# refuse(a0 -errno): answers with no loan, and goes on serving.
refuse: sw      a0, STATUS(s0)
        sw      s2, DUE(s0)
        li      t0, DATA_LENGTH
        sw      t0, MESSAGE_LENGTH(s0)
        sw      zero, MESSAGE_PAGES(s0)
        mv      a0, s0
        call    reply                   # fails only if the caller has gone
        j       serve
