# What `borrow` and `library` say to each other, in the data of a message.
#
#   request     KIND          NUMBER             TITLE        reply    STATUS        NUMBER     TITLE     loan
#               ASK_TITLE     its place, from 0  -                     0 or -ENOENT  -          the title -
#               ASK_LOAN      how many ticks     the title             0 or -errno   its bytes  -         the book

        .equ    ASK_TITLE, 1
        .equ    ASK_LOAN, 2

        .equ    KIND, MESSAGE_DATA
        .equ    STATUS, MESSAGE_DATA
        .equ    NUMBER, MESSAGE_DATA + 4
        .equ    TITLE, MESSAGE_DATA + 8

        .section .rodata
service:
        .asciz  "library"

        .bss
        .balign 4
message:
        .zero   MESSAGE_SIZE
