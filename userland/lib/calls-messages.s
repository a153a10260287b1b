# System calls on messages.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# listen(a0 name) -> a0 0
        .weak   listen
listen: li      a7, SYS_listen
        ecall
        ret

# call(a0 name, a1 message) -> a0 0, with the reply in place of the message
        .weak   call
call:   li      a7, SYS_call
        ecall
        ret

# receive(a0 address for a message) -> a0 0
        .weak   receive
receive:
        li      a7, SYS_receive
        ecall
        ret

# reply(a0 message) -> a0 0
        .weak   reply
reply:  li      a7, SYS_reply
        ecall
        ret
