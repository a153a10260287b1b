# The tokeniser: cuts a line into words and operators. A word is copied out of the line, less its quotes.

        .equ    TOKEN_END, 0
        .equ    TOKEN_WORD, 1
        .equ    TOKEN_OPERATOR, 2
        .equ    TOKEN_OPEN_QUOTE, 3     # a quote that the line never closes

# The classes of characters
        .equ    CLASS_PLAIN, 0
        .equ    CLASS_END, 1
        .equ    CLASS_BLANK, 2
        .equ    CLASS_OPERATOR, 3
        .equ    CLASS_QUOTE, 4

        .equ    COMMENT_SIGN, 0x23      # the one that begins this comment
        .equ    SINGLE_QUOTE, 0x27
        .equ    DOUBLE_QUOTE, 0x22

        .section .rodata
classes:
        .byte   ' ', CLASS_BLANK, '\t', CLASS_BLANK, '\r', CLASS_BLANK
        .byte   '|', CLASS_OPERATOR, '&', CLASS_OPERATOR, ';', CLASS_OPERATOR
        .byte   '<', CLASS_OPERATOR, '>', CLASS_OPERATOR
        .byte   SINGLE_QUOTE, CLASS_QUOTE, DOUBLE_QUOTE, CLASS_QUOTE
        .byte   0, CLASS_END

        .bss
        .balign 4
cursor: .zero   4                       # the first character not yet taken
words_end:
        .zero   4                       # where the next word goes
words:  .zero   LINE_MAX + 1            # enough: each word's NUL stands for the character that ended it

        .text
# start_tokens(a0 line): begins a new line, and forgets the words of the last.
start_tokens:
        sw      a0, cursor, t0
        la      t1, words
        sw      t1, words_end, t0
        ret

# next_token() -> a0 its kind; a1 the word, or the character of an operator or an open quote
next_token:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        lw      s0, cursor
1:      lbu     a0, 0(s0)
        addi    s0, s0, 1
        li      t0, COMMENT_SIGN
        beq     a0, t0, 3f
        call    class_of
        li      t0, CLASS_BLANK
        beq     a0, t0, 1b
        li      t0, CLASS_END
        beq     a0, t0, 3f
        li      t0, CLASS_OPERATOR
        beq     a0, t0, 2f
        addi    a0, s0, -1
        call    take_word
        j       4f
2:      sw      s0, cursor, t0
        li      a0, TOKEN_OPERATOR
        lbu     a1, -1(s0)
        j       4f
3:      li      a0, TOKEN_END
4:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        addi    sp, sp, 16
        ret

# take_word(a0 its first character's address) -> a0 and a1 as from next_token
take_word:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        mv      s0, a0                  # s0: reads the line
        lw      s1, words_end           # s1: writes the word
1:      lbu     a0, 0(s0)
        call    class_of
        lbu     a1, 0(s0)
        li      t0, CLASS_QUOTE
        beq     a0, t0, 2f
        li      t0, CLASS_PLAIN
        bne     a0, t0, 4f
        sb      a1, 0(s1)
        addi    s1, s1, 1
        addi    s0, s0, 1
        j       1b
2:      addi    s0, s0, 1               # inside the quote in a1, every character is plain
        lbu     t0, 0(s0)
        li      a0, TOKEN_OPEN_QUOTE
        beqz    t0, 5f
        beq     t0, a1, 3f
        sb      t0, 0(s1)
        addi    s1, s1, 1
        j       2b
3:      addi    s0, s0, 1
        j       1b
4:      sb      zero, 0(s1)
        addi    s1, s1, 1
        li      a0, TOKEN_WORD
        lw      a1, words_end
        sw      s1, words_end, t0
5:      sw      s0, cursor, t0
        lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret

# class_of(a0 character) -> a0 its class
class_of:
        la      t0, classes
1:      lbu     t1, 0(t0)
        beq     t1, a0, 2f
        addi    t0, t0, 2
        bnez    t1, 1b
        li      a0, CLASS_PLAIN
        ret
2:      lbu     a0, 1(t0)
        ret
