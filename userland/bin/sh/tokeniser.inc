# The tokeniser: cuts the line into words and operators.

# The kinds of token. From KIND_PIPE on, each ends a larger part of the line than those before it.
        .equ    KIND_WORD, 0
        .equ    KIND_READ, 1            # <
        .equ    KIND_WRITE, 2           # >
        .equ    KIND_APPEND, 3          # >>
        .equ    KIND_COPY, 4            # >& and <&
        .equ    KIND_PIPE, 5            # | ends a command
        .equ    KIND_AND, 6             # && and || end a pipeline
        .equ    KIND_OR, 7
        .equ    KIND_SEQUENCE, 8        # ; and & end a chain
        .equ    KIND_BACKGROUND, 9
        .equ    KIND_END, 10
        .equ    KIND_MISSING, 11        # an operator that only larger shells have

# A token
        .equ    TOKEN_KIND, 0
        .equ    TOKEN_TEXT, 4           # as it was typed, quotes and all
        .equ    TOKEN_DESCRIPTOR, 8     # the one that a redirection changes
        .equ    TOKEN_SIZE, 12

        .equ    COMMENT_SIGN, 0x23      # the one that begins this comment
        .equ    DIGITS, 10

        .macro  operator text, kind, descriptor=0
        .word   \kind, operator_\@, \descriptor
        .data
operator_\@:
        .asciz  "\text"
        .section .rodata
        .endm

        .section .rodata
no_such_syntax:
        .asciz  "syntax error: this shell has no %s; quote it to make it part of a word"
blanks: .asciz  " \t\r\n"
        .balign 4
operators:                              # as tokens; the first that matches is taken
        operator "<<", KIND_MISSING
        operator "<&", KIND_COPY, STDIN
        operator "<", KIND_READ, STDIN
        operator ">>", KIND_APPEND, STDOUT
        operator ">&", KIND_COPY, STDOUT
        operator ">", KIND_WRITE, STDOUT
        operator "||", KIND_OR
        operator "|", KIND_PIPE
        operator "&&", KIND_AND
        operator "&", KIND_BACKGROUND
        operator ";", KIND_SEQUENCE
        operator "(", KIND_MISSING
        operator ")", KIND_MISSING
operators_end:

        .bss
        .balign 4
tokens: .zero   TOKEN_SIZE * (LINE_MAX + 1)
words:  .zero   LINE_MAX + 1            # a copy of the line, with a NUL after each word

        .text
# tokenise() -> a0 0, or -1 for an error, which it reports. It fills `tokens` from `line`.
tokenise:
        enter   s0, s1
        la      s0, line                # s0: the first character not yet taken
        la      s1, tokens              # s1: the next token
        la      a0, words
        mv      a1, s0
        call    strcpy
1:      lbu     a0, 0(s0)
        beqz    a0, 5f
        if_is   a0, COMMENT_SIGN, 5f
        call    is_blank
        beqz    a0, 2f
        addi    s0, s0, 1
        j       1b
2:      mv      a0, s0
        mv      a1, s1
        call    take_operator
        bnez    a0, 3f
        mv      a0, s0
        call    end_of_word
        bltz    a0, 6f
        la      t1, words
        la      t2, line
        sub     t1, t1, t2              # t1: from a character to its copy
        add     t2, a0, t1
        sb      zero, 0(t2)
        add     t2, s0, t1
        sw      t2, TOKEN_TEXT(s1)
        li      t1, KIND_WORD
        sw      t1, TOKEN_KIND(s1)
3:      mv      s0, a0
        lw      t1, TOKEN_KIND(s1)
        lw      a1, TOKEN_TEXT(s1)
        addi    s1, s1, TOKEN_SIZE
        if_not  t1, KIND_MISSING, 1b
        la      a0, no_such_syntax
        call    refuse
        j       6f
5:      li      t1, KIND_END
        sw      t1, TOKEN_KIND(s1)
        li      a0, 0
6:      leave   s0, s1

# take_operator(a0 text, a1 token to fill) -> a0 the text after the operator, or 0 if it begins with none
take_operator:
        lbu     t1, 0(a0)
        addi    t1, t1, -'0'            # t1: the descriptor, if a digit stands just before < or >
        lbu     t2, 1(a0)
        li      t0, DIGITS
        bgeu    t1, t0, 1f
        addi    a0, a0, 1
        if_is   t2, '<', 2f
        if_is   t2, '>', 2f
        j       6f
1:      li      t1, -1
2:      la      t2, operators - TOKEN_SIZE
3:      addi    t2, t2, TOKEN_SIZE      # t2: the operator to try
        la      t0, operators_end
        beq     t2, t0, 6f
        lw      t3, TOKEN_TEXT(t2)
        sw      t3, TOKEN_TEXT(a1)
        mv      t4, a0
4:      lbu     t5, 0(t3)
        lbu     t6, 0(t4)
        bne     t5, t6, 3b
        addi    t3, t3, 1
        addi    t4, t4, 1
        lbu     t5, 0(t3)
        bnez    t5, 4b
        lw      t3, TOKEN_KIND(t2)
        sw      t3, TOKEN_KIND(a1)
        bgez    t1, 5f
        lw      t1, TOKEN_DESCRIPTOR(t2)
5:      sw      t1, TOKEN_DESCRIPTOR(a1)
        mv      a0, t4
        ret
6:      li      a0, 0
        ret

# is_blank(a0 character, not NUL) -> a0 not 0 if it is
is_blank:
        mv      a1, a0
        la      a0, blanks
        tail    strchr
