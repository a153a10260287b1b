# The expander: takes the quotes out of words, and puts the values of parameters in.

        .equ    SPACE, 0x20

        .section .rodata
escapable:
        .asciz  "$`\"\\"                # by a backslash within double quotes
all_arguments:
        .asciz  "\"$@\""

        .text
# expand_command(a0 its first token) -> a0 as from check_fields. It fills `fields`.
expand_command:
        enter   s0
        call    name_of_command
        mv      s0, a0
        call    clear_fields
1:      beqz    s0, 3f
        lw      a0, TOKEN_TEXT(s0)      # "$@" with no arguments is no field, in spite of its quotes
        la      a1, all_arguments
        call    strcmp
        lw      t1, argument_count
        or      a0, a0, t1
        beqz    a0, 2f
        lw      a0, TOKEN_TEXT(s0)
        li      a1, 1
        call    expand_word
        call    end_field
2:      addi    a0, s0, TOKEN_SIZE
        call    next_word
        mv      s0, a0
        j       1b
3:      call    check_fields
        leave   s0

# expand_whole(a0 word) -> a0 one text, whatever blanks it holds, or -1 as from check_fields
expand_whole:
        enter
        li      a1, 0
        call    expand_word
        call    take_field
        lw      t0, overflowed
        beqz    t0, 1f
        call    check_fields
1:      leave

# expand_word(a0 word, a1 1 if it may become several fields)
expand_word:
        enter   s0, s1, s2, s3
        mv      s0, a0
        li      s1, 0                   # s1: the quote that is open, or 0
        mv      s2, a1
1:      lbu     a0, 0(s0)
        addi    s0, s0, 1
        beqz    a0, 8f
        beq     a0, s1, 2f
        if_is   s1, SINGLE_QUOTE, 3f
        if_is   a0, BACKSLASH, 4f
        if_is   a0, '$', 6f
        bnez    s1, 3f
        if_is   a0, SINGLE_QUOTE, 2f
        if_not  a0, DOUBLE_QUOTE, 3f
2:      xor     s1, s1, a0              # opens the quote, or closes it
        call    begin_field
        j       1b
3:      call    put_character
        j       1b

4:      beqz    s1, 5f                  # a backslash
        la      a0, escapable
        lbu     a1, 0(s0)
        call    strchr
        bnez    a0, 5f
        li      a0, BACKSLASH
        j       3b
5:      lbu     a0, 0(s0)
        addi    s0, s0, 1
        j       3b

6:      mv      a0, s0                  # a dollar sign
        call    find_parameter
        mv      s0, a2
        bnez    a1, 7f
        li      a0, '$'
        j       3b
7:      seqz    s3, s1
        and     a2, s3, s2
        mv      a3, s2
        call    put_parameter
        j       1b
8:      leave   s0, s1, s2, s3

# put_parameter(a0 name, a1 its length, a2 1 if blanks separate fields, a3 1 if the word may become several fields)
put_parameter:
        enter   s0, s1, s2
        mv      s0, a2
        lbu     t1, 0(a0)
        mv      s1, a3                  # s1: 1 if each argument is a field
        if_is   t1, '@', 1f
        mv      s1, a2
        if_is   t1, '*', 1f
        call    value_of_parameter
        mv      a1, s0
        call    put_value
        j       5f
1:      lw      t1, argument_count
        beqz    t1, 5f
        lw      s2, arguments
2:      addi    s2, s2, 4
        bnez    s0, 3f
        call    begin_field
3:      lw      a0, 0(s2)
        mv      a1, s0
        call    put_value
        lw      t1, 4(s2)
        beqz    t1, 5f
        beqz    s1, 4f
        call    end_field
        j       2b
4:      li      a0, SPACE
        call    put_character
        j       2b
5:      leave   s0, s1, s2

# assign(a0 a command's first token) -> a0 as from check_fields. It carries out each NAME=VALUE before the name.
assign: enter   s0
1:      call    next_word
        beqz    a0, 2f
        mv      s0, a0
        lw      a0, TOKEN_TEXT(s0)
        call    is_assignment
        beqz    a0, 2f
        lw      a0, TOKEN_TEXT(s0)
        call    expand_whole
        bltz    a0, 2f
        call    set_variable
        addi    a0, s0, TOKEN_SIZE
        j       1b
2:      leave   s0
