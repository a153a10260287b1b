# The form of a word: where it ends, and what a name in it looks like.

        .equ    SINGLE_QUOTE, 0x27
        .equ    DOUBLE_QUOTE, 0x22
        .equ    BACKSLASH, 0x5c
        .equ    BACKQUOTE, 0x60
        .equ    OPEN_PARENTHESIS, 0x28
        .equ    LOWER_CASE_BIT, 0x20
        .equ    LETTERS, 26

        .section .rodata
word_enders:
        .asciz  " \t\r\n<>|&;()"
special_parameters:
        .asciz  "0123456789?!$#@*"
open_quote:
        .asciz  "syntax error: the quote %c is never closed"
last_backslash:
        .asciz  "syntax error: the line ends in a backslash"
no_substitution:
        .asciz  "syntax error: this shell has no command substitution, with $( or `"
bad_braces:
        .asciz  "syntax error: ${ needs a name and then }"

        .text
# end_of_word(a0 its first character's address) -> a0 the address after its last, or -1 for an error, which it reports
end_of_word:
        enter   s0, s1
        mv      s0, a0
        li      s1, 0                   # s1: the quote that is open, or 0
1:      lbu     a1, 0(s0)
        bnez    s1, 2f
        la      a0, word_enders
        call    strchr                  # which finds a NUL too
        beqz    a0, 2f
        mv      a0, s0
        j       9f
2:      lbu     t1, 0(s0)
        addi    s0, s0, 1
        la      a0, open_quote
        beqz    t1, 8f
        beq     t1, s1, 3f
        if_is   s1, SINGLE_QUOTE, 1b
        lbu     t2, 0(s0)               # t2: the character after t1
        if_is   t1, BACKSLASH, 4f
        la      a0, no_substitution
        if_is   t1, BACKQUOTE, 8f
        if_is   t1, '$', 5f
        bnez    s1, 1b
        if_is   t1, SINGLE_QUOTE, 3f
        if_not  t1, DOUBLE_QUOTE, 1b
3:      xor     s1, s1, t1              # opens the quote, or closes it
        j       1b
4:      addi    s0, s0, 1
        bnez    t2, 1b
        la      a0, last_backslash
        j       8f
5:      if_is   t2, OPEN_PARENTHESIS, 8f
        mv      a0, s0
        call    find_parameter
        mv      s0, a2
        bgez    a1, 1b
        la      a0, bad_braces
8:      mv      a1, s1
        call    refuse
9:      leave   s0, s1

# find_parameter(a0 the text after a $) -> a0 the parameter's name; a2 the text after the parameter;
#                                          a1 the name's length: 0 if the $ stands for itself, -1 for bad braces
find_parameter:
        enter   s0, s1
        lbu     t1, 0(a0)
        addi    t1, t1, -'{'
        seqz    s1, t1                  # s1: 1 with braces
        add     s0, a0, s1              # s0: the name
        mv      a0, s0
        call    name_length
        lbu     a1, 0(s0)
        bnez    a0, 1f
        beqz    a1, 1f
        la      a0, special_parameters
        call    strchr
        snez    a0, a0
1:      mv      a1, a0
        mv      a0, s0
        add     a2, s0, a1
        beqz    s1, 3f
        lbu     t1, 0(a2)
        addi    a2, a2, 1
        beqz    a1, 2f
        if_is   t1, '}', 3f
2:      li      a1, -1
3:      leave   s0, s1

# name_length(a0 text) -> a0 the length of the name at its start: letters, digits and _, and not a digit first
name_length:
        mv      t1, a0
1:      lbu     t2, 0(t1)
        if_is   t2, '_', 2f
        ori     t3, t2, LOWER_CASE_BIT
        addi    t3, t3, -'a'
        li      t0, LETTERS
        bltu    t3, t0, 2f
        beq     t1, a0, 3f
        addi    t3, t2, -'0'
        li      t0, DIGITS
        bgeu    t3, t0, 3f
2:      addi    t1, t1, 1
        j       1b
3:      sub     a0, t1, a0
        ret

# is_assignment(a0 word) -> a0 1 if it begins with NAME=, or else 0
is_assignment:
        enter   s0
        mv      s0, a0
        call    name_length
        beqz    a0, 1f
        add     t1, s0, a0
        lbu     t1, 0(t1)
        addi    t1, t1, -'='
        seqz    a0, t1
1:      leave   s0
