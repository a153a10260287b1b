# Fields: what a command's words become. They are built a character at a time, and listed as the command's argv.

        .equ    FIELDS_MAX, 4096
        .equ    FIELD_TEXT_SIZE, 65536  # bytes for all of them, with their NULs

        .section .rodata
too_much:
        .asciz  "the command expands to more than %u words or %u bytes"

        .bss
        .balign 4
field_count:
        .zero   4
fields: .zero   4 * (FIELDS_MAX + 1)    # their addresses, then a 0
field_start:
        .zero   4                       # of the one being built
field_cursor:
        .zero   4
field_begun:
        .zero   4                       # not 0 once it has a character or a quote: "" is a field, an empty $X is none
overflowed:
        .zero   4
field_text:
        .zero   FIELD_TEXT_SIZE
field_text_end:
        .zero   1                       # a NUL, to end a field that was cut short

        .text
# clear_fields()
clear_fields:
        sw      zero, field_count, t0
        sw      zero, fields, t0
        sw      zero, field_begun, t0
        sw      zero, overflowed, t0
        la      t1, field_text
        sw      t1, field_start, t0
        sw      t1, field_cursor, t0
        ret

# put_character(a0 character)
put_character:
        lw      t1, field_cursor
        la      t0, field_text_end
        beq     t1, t0, overflow
        sb      a0, 0(t1)
        addi    t1, t1, 1
        sw      t1, field_cursor, t0
        j       begin_field
overflow:
        li      t1, 1
        sw      t1, overflowed, t0
        ret

# begin_field(): there is a field now, even if it stays empty.
begin_field:
        li      t1, 1
        sw      t1, field_begun, t0
        ret

# take_field() -> a0 the field that was being built, now with its NUL
take_field:
        enter
        li      a0, 0
        call    put_character
        lw      a0, field_start
        lw      t1, field_cursor
        sw      t1, field_start, t0
        sw      zero, field_begun, t0
        leave

# end_field(): adds the field to `fields`, if one has begun.
end_field:
        lw      t1, field_count
        lw      t2, field_begun
        beqz    t2, 1f
        if_is   t1, FIELDS_MAX, overflow
        enter
        call    take_field
        lw      t1, field_count
        la      t2, fields
        slli    t3, t1, 2
        add     t2, t2, t3
        sw      a0, 0(t2)
        sw      zero, 4(t2)
        addi    t1, t1, 1
        sw      t1, field_count, t0
        leave
1:      ret

# put_value(a0 text, a1 not 0 if blanks in it separate fields)
put_value:
        enter   s0, s1
        addi    s0, a0, -1
        mv      s1, a1
1:      addi    s0, s0, 1
        lbu     a0, 0(s0)
        beqz    a0, 3f
        beqz    s1, 2f
        call    is_blank
        beqz    a0, 2f
        call    end_field
        j       1b
2:      lbu     a0, 0(s0)
        call    put_character
        j       1b
3:      leave   s0, s1

# check_fields() -> a0 0, or -1 if they did not fit, which it reports
check_fields:
        lw      a0, overflowed
        beqz    a0, 1f
        la      a0, too_much
        li      a1, FIELDS_MAX
        li      a2, FIELD_TEXT_SIZE
        j       refuse
1:      ret
