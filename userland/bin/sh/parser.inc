# The parser: makes a command of the tokens.
#
#   command = word { word }

        .equ    WORDS_MAX, (LINE_MAX + 1) / 2 # as many as a line can hold

# A command
        .equ    COMMAND_ARGC, 0
        .equ    COMMAND_ARGV, 4         # the addresses of its words, then a 0
        .equ    COMMAND_SIZE, COMMAND_ARGV + 4 * (WORDS_MAX + 1)

        .section .rodata
no_operator:
        .asciz  "this shell has no %c operator; quote it to make it part of a word"
open_quote:
        .asciz  "the quote %c is never closed"

        .bss
        .balign 4
command:
        .zero   COMMAND_SIZE

        .text
# parse_command() -> a0 the command, or 0 if the line is empty or has an error, which it reports
parse_command:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        la      s0, command
        li      s1, 0                   # s1: the words so far
1:      call    next_token
        slli    t1, s1, 2
        add     t1, s0, t1
        li      t0, TOKEN_WORD
        bne     a0, t0, 2f
        sw      a1, COMMAND_ARGV(t1)
        addi    s1, s1, 1
        j       1b
2:      li      t0, TOKEN_END
        bne     a0, t0, 3f
        beqz    s1, 5f
        sw      zero, COMMAND_ARGV(t1)
        sw      s1, COMMAND_ARGC(s0)
        mv      a0, s0
        j       6f
3:      addi    t0, a0, -TOKEN_OPERATOR
        la      a0, no_operator
        beqz    t0, 4f
        la      a0, open_quote
4:      call    complain
5:      li      a0, 0
6:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret
