# The parser: checks the whole line before any of it runs, and finds its parts.
#
#   list        = [ chain { (";" | "&") chain } [ ";" | "&" ] ]
#   chain       = pipeline { ("&&" | "||") pipeline }
#   pipeline    = command { "|" command }
#   command     = (word | redirection) { word | redirection }
#   redirection = [ digit ] ("<" | ">" | ">>") word  |  [ digit ] ("<&" | ">&") digit
#
# No rule leads back to itself, so the row of tokens needs no tree: a part is named by its first token.

        .section .rodata
no_command_before:
        .asciz  "syntax error: %s needs a command before it"
no_command_after:
        .asciz  "syntax error: %s needs a command after it"
no_file:
        .asciz  "syntax error: %s needs a file's name after it"
no_descriptor:
        .asciz  "syntax error: %s needs a descriptor from 0 to 9 after it"

        .text
# check_syntax() -> a0 0, or -1 for an error, which it reports
check_syntax:
        la      t1, tokens - TOKEN_SIZE
        li      t2, KIND_SEQUENCE       # t2: the kind of the token before
1:      addi    t1, t1, TOKEN_SIZE
        mv      t3, t2
        lw      t2, TOKEN_KIND(t1)
        lw      a1, TOKEN_TEXT(t1)
        if_is   t2, KIND_WORD, 1b
        li      t4, KIND_PIPE
        blt     t2, t4, 2f
        if_is   t2, KIND_END, 4f
        blt     t3, t4, 1b
        la      a0, no_command_before
        j       refuse

2:      lw      t3, TOKEN_SIZE + TOKEN_KIND(t1) # a redirection
        la      a0, no_file
        if_is   t2, KIND_COPY, 3f
        if_is   t3, KIND_WORD, 1b
        j       refuse
3:      la      a0, no_descriptor
        if_not  t3, KIND_WORD, refuse
        lw      t3, TOKEN_SIZE + TOKEN_TEXT(t1)
        lbu     t4, 1(t3)
        bnez    t4, refuse
        lbu     t4, 0(t3)
        addi    t4, t4, -'0'
        li      t0, DIGITS
        bltu    t4, t0, 1b
        j       refuse

4:      li      a0, 0                   # the end of the line
        blt     t3, t4, 5f
        li      t0, KIND_SEQUENCE
        bge     t3, t0, 5f
        la      a0, no_command_after
        lw      a1, TOKEN_TEXT - TOKEN_SIZE(t1)
        j       refuse
5:      ret

# end_of_command, end_of_pipeline and end_of_chain(a0 its first token) -> a0 the token that ends it; a1 that one's kind
end_of_command:
        li      t1, KIND_PIPE
        j       2f
end_of_pipeline:
        li      t1, KIND_AND
        j       2f
end_of_chain:
        li      t1, KIND_SEQUENCE
        j       2f
1:      addi    a0, a0, TOKEN_SIZE
2:      lw      a1, TOKEN_KIND(a0)
        blt     a1, t1, 1b
        ret

# next_word(a0 token) -> a0 the first word of the command from there on that belongs to no redirection, or 0
next_word:
        lw      t1, TOKEN_KIND(a0)
        if_is   t1, KIND_WORD, 1f
        addi    a0, a0, 2 * TOKEN_SIZE
        li      t0, KIND_PIPE
        blt     t1, t0, next_word
        li      a0, 0
1:      ret

# name_of_command(a0 its first token) -> a0 its first word that is no assignment, or 0
name_of_command:
        enter   s0
1:      call    next_word
        mv      s0, a0
        beqz    s0, 2f
        lw      a0, TOKEN_TEXT(s0)
        call    is_assignment
        beqz    a0, 2f
        addi    a0, s0, TOKEN_SIZE
        j       1b
2:      mv      a0, s0
        leave   s0
