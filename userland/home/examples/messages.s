# A server and its client. The parent listens under a name; the child calls it with a number, and gets the square.
        .include "timps.inc"

        .equ    QUESTION, 12

        .section .rodata
name:   .asciz  "squares"
format: .asciz  "the server says %d\n"

        .bss
        .balign 4
message:
        .zero   MESSAGE_SIZE

        .text
# main() -> does not return
main:   la      s0, message
        la      a0, name
        call    listen                  # before the fork, so that the child cannot call too early
        call    fork
        beqz    a0, client

server: mv      a0, s0
        call    receive                 # waits for a call, and notes its sender in the message
        lw      t0, MESSAGE_DATA(s0)
        mul     t0, t0, t0
        sw      t0, MESSAGE_DATA(s0)
        mv      a0, s0
        call    reply
        li      a0, 0
        call    wait
        j       done

client: li      t0, QUESTION
        sw      t0, MESSAGE_DATA(s0)
        li      t0, 4
        sw      t0, MESSAGE_LENGTH(s0)
        la      a0, name
        mv      a1, s0
        call    call                    # waits; the reply takes the message's place
        la      a0, format
        lw      a1, MESSAGE_DATA(s0)
        call    printf
done:   li      a0, 0
        tail    exit
