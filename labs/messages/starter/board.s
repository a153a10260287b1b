# board: a server that lends the page of /board, to any number of readers and to one writer at a time.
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
        # YOUR CODE: check the request, and lend the page or say why not.
        li      a0, -ENOSYS
        j       refuse

# refuse(a0 -errno): answers with no loan, and goes on serving.
refuse: sw      a0, STATUS(s0)
        sw      s2, DUE(s0)
        li      t0, DATA_LENGTH
        sw      t0, MESSAGE_LENGTH(s0)
        sw      zero, MESSAGE_PAGES(s0)
        mv      a0, s0
        call    reply                   # fails only if the caller has gone
        j       serve
