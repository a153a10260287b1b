# Turns a pattern into a row of items. A character, a dot and a [...] are all the same thing: a set of bytes.
#
#   an item:  | 256 flags, one for each byte that it accepts | starred | waiting, for the matcher |

        .equ    BYTE_VALUES, 256
        .equ    ITEM_STARRED, BYTE_VALUES
        .equ    ITEM_WAITING, BYTE_VALUES + 1
        .equ    ITEM_SIZE, BYTE_VALUES + 2
        .equ    LOWER_CASE, 'a' - 'A'

        .section .rodata
# After a backslash, and after a [ within brackets, other greps give these a meaning.
special_escapes:
        .asciz  "(){}|+?<>`'bBsSwW123456789"
special_brackets:
        .asciz  ":.="
bad_pattern:
        .asciz  "bad pattern: %s"
unclosed:
        .asciz  "a [ has no ]"
backwards:
        .asciz  "a range ends before it starts"
dangling:
        .asciz  "it ends in a backslash"
unsupported:
        .asciz  "only . * ^ $ and [...] with characters and ranges are supported"

        .bss
        .balign 4
items:  .zero   4
items_end:
        .zero   4
at_start:
        .zero   4                       # 1 if the pattern begins with ^
at_end: .zero   4                       # 1 if it ends with $

        .text
# compile(a0 pattern, a1 not 0 to ignore case)
# The routines of this file share s0, the rest of the pattern; s1, the item being made; and s2, the second argument.
compile:
        enter   ra, s0, s1, s2, s3
        mv      s0, a0
        mv      s2, a1
        call    strlen
        addi    a0, a0, 1
        li      a1, ITEM_SIZE
        call    calloc
        call    memory_or_abandon
        mv      s1, a0
        sw      s1, items, t0
        lbu     t0, 0(s0)
        unless_is t0, '^', next_item
        addi    s0, s0, 1
        li      t0, 1
        sw      t0, at_start, t1
next_item:
        lbu     s3, 0(s0)
        beqz    s3, compiled
        addi    s0, s0, 1
        if_is   s3, '*', star
        if_is   s3, '$', dollar
        if_is   s3, '.', dot
        if_is   s3, '[', bracket
        unless_is s3, '\\', literal
        lbu     s3, 0(s0)
        addi    s0, s0, 1
        la      a1, dangling
        beqz    s3, reject
        la      a0, special_escapes
        mv      a1, s3
        call    refuse_among
literal:
        mv      a0, s3
        mv      a1, s3
        call    add_range
item_made:
        addi    s1, s1, ITEM_SIZE
        j       next_item
star:   lw      t0, items
        beq     s1, t0, literal         # there is nothing to repeat
        li      t0, 1
        sb      t0, ITEM_STARRED - ITEM_SIZE(s1)
        j       next_item
dot:    call    invert
        j       item_made
bracket:
        call    read_bracket
        j       item_made
dollar: lbu     t0, 0(s0)
        bnez    t0, literal
        li      t0, 1
        sw      t0, at_end, t1
compiled:
        sw      s1, items_end, t0
        leave   ra, s0, s1, s2, s3

# read_bracket(): reads what follows a [. A ] that comes first, and a - that comes first or last, stand for themselves.
read_bracket:
        enter   ra, s3, s4
        lbu     s4, 0(s0)               # s4: a ^ if the set is inverted
        unless_is s4, '^', 1f
        addi    s0, s0, 1
1:      lbu     s3, 0(s0)
        la      a1, unclosed
        beqz    s3, reject
        addi    s0, s0, 1
        unless_is s3, '[', 2f
        la      a0, special_brackets
        lbu     a1, 0(s0)
        beqz    a1, 2f
        call    refuse_among
2:      mv      a0, s3
        mv      a1, s3
        lbu     t0, 0(s0)
        unless_is t0, '-', 3f
        lbu     t0, 1(s0)
        beqz    t0, 3f
        if_is   t0, ']', 3f
        addi    s0, s0, 2
        la      a1, backwards
        bltu    t0, a0, reject
        mv      a1, t0
3:      call    add_range
        lbu     t0, 0(s0)
        unless_is t0, ']', 1b
        addi    s0, s0, 1
        unless_is s4, '^', 4f
        call    invert
4:      leave   ra, s3, s4

# add_range(a0 first byte, a1 last byte): adds them to the item, and the other case of each letter if case is ignored.
add_range:
        li      t2, 1
1:      add     t0, s1, a0
        sb      t2, 0(t0)
        beqz    s2, 2f
        ori     t0, a0, LOWER_CASE
        addi    t0, t0, -'a'
        sltiu   t0, t0, 'z' - 'a' + 1
        beqz    t0, 2f
        xori    t0, a0, LOWER_CASE
        add     t0, s1, t0
        sb      t2, 0(t0)
2:      addi    a0, a0, 1
        bleu    a0, a1, 1b
        ret

# invert(): makes the item accept just the bytes that it did not.
invert: addi    t0, s1, BYTE_VALUES
1:      addi    t0, t0, -1
        lbu     t1, 0(t0)
        xori    t1, t1, 1
        sb      t1, 0(t0)
        bne     t0, s1, 1b
        ret

# refuse_among(a0 characters, a1 character): rejects the pattern if it is one of them.
refuse_among:
        enter   ra
        call    strchr
        la      a1, unsupported
        bnez    a0, reject
        leave   ra

# reject(a1 reason): does not return.
reject: la      a0, bad_pattern
        call    report_failure
        tail    exit_utility
