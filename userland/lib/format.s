# The work behind printf. A conversion is  % [-] [0] [WIDTH] [l] LETTER,  and the letters are
#
#   d i  signed     u  unsigned     x  hexadecimal     c  a character     s  a string     %  a percent sign
#
# Any other conversion is printed as it stands. Bytes gather in a buffer, to save system calls, but all are written
# before vdprintf returns: so its output stays in order with that of write and of the classroom calls.

# The state of one call, which lies in its frame
        .equ    OUT_DESCRIPTOR, 0
        .equ    OUT_RESULT, 4           # bytes written so far, or the first error
        .equ    OUT_USED, 8             # bytes waiting in the buffer
        .equ    OUT_VALUES, 12          # the address of the next value
        .equ    OUT_WIDTH, 16
        .equ    OUT_FILL, 20            # ' ' or '0' to pad on the left; '-' to pad on the right
        .equ    OUT_DIGITS_END, 36      # after room for a sign and ten digits
        .equ    OUT_BUFFER, 36
        .equ    BUFFER_SIZE, 252
        .equ    OUT_SIZE, OUT_BUFFER + BUFFER_SIZE

        .equ    DECIMAL, 10
        .equ    HEXADECIMAL, 16

        .section .rodata
null:   .asciz  "(null)"

        .text
# vdprintf(a0 descriptor, a1 format, a2 array of values) -> a0 the number of bytes written, or -errno
        .globl  vdprintf
vdprintf:
        addi    sp, sp, -(OUT_SIZE + 16)
        sw      ra, OUT_SIZE + 12(sp)
        sw      s0, OUT_SIZE + 8(sp)
        sw      s1, OUT_SIZE + 4(sp)
        sw      a0, OUT_DESCRIPTOR(sp)
        sw      zero, OUT_RESULT(sp)
        sw      zero, OUT_USED(sp)
        sw      a2, OUT_VALUES(sp)
        mv      s0, a1                  # s0: the rest of the format
1:      lbu     a1, 0(s0)
        beqz    a1, 3f
        li      t0, '%'
        bne     a1, t0, 2f
        mv      a0, sp
        addi    a1, s0, 1
        call    read_layout
        mv      s1, a0                  # s1: the conversion's letter
        mv      a0, sp
        lbu     a1, 0(s1)
        call    convert
        li      a1, '%'
        beqz    a0, 2f
        addi    s0, s1, 1
        j       1b
2:      mv      a0, sp
        call    put_byte
        addi    s0, s0, 1
        j       1b
3:      mv      a0, sp
        call    flush
        lw      a0, OUT_RESULT(sp)
        lw      ra, OUT_SIZE + 12(sp)
        lw      s0, OUT_SIZE + 8(sp)
        lw      s1, OUT_SIZE + 4(sp)
        addi    sp, sp, OUT_SIZE + 16
        ret

# read_layout(a0 state, a1 the text after a %) -> a0 the address of the letter. It notes the fill and the width.
read_layout:
        li      t0, ' '                 # t0: the fill
        li      t1, 0                   # t1: the width
        li      t3, '-'
        li      t4, '0'
        li      t5, DECIMAL
1:      lbu     t2, 0(a1)
        beq     t2, t3, 2f
        bne     t2, t4, 4f
        beq     t0, t3, 3f              # '-' wins over '0'
2:      mv      t0, t2
3:      addi    a1, a1, 1
        j       1b
4:      sub     t3, t2, t4
        bgeu    t3, t5, 5f
        mul     t1, t1, t5
        add     t1, t1, t3
        addi    a1, a1, 1
        lbu     t2, 0(a1)
        j       4b
5:      li      t3, 'l'                 # a long is a word like any other
        bne     t2, t3, 6f
        addi    a1, a1, 1
6:      sw      t0, OUT_FILL(a0)
        sw      t1, OUT_WIDTH(a0)
        mv      a0, a1
        ret

# convert(a0 state, a1 letter) -> a0 1 once it has put out the next value, or 0 if the letter is unknown
convert:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        mv      t0, a1
        li      t1, '%'
        beq     t0, t1, 1f
        la      t2, put_signed          # t2: the routine for this letter
        li      t1, 'd'
        beq     t0, t1, 2f
        li      t1, 'i'
        beq     t0, t1, 2f
        la      t2, put_unsigned
        li      a2, DECIMAL
        li      t1, 'u'
        beq     t0, t1, 2f
        li      a2, HEXADECIMAL
        li      t1, 'x'
        beq     t0, t1, 2f
        la      t2, put_character
        li      t1, 'c'
        beq     t0, t1, 2f
        la      t2, put_string
        li      t1, 's'
        beq     t0, t1, 2f
        li      a0, 0
        j       4f
1:      call    put_byte
        j       3f
2:      lw      t0, OUT_VALUES(a0)
        lw      a1, 0(t0)
        addi    t0, t0, 4
        sw      t0, OUT_VALUES(a0)
        jalr    t2
3:      li      a0, 1
4:      lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

# put_signed(a0 state, a1 number)
put_signed:
        li      a2, DECIMAL
        bgez    a1, put_unsigned
        neg     a1, a1
        li      a3, '-'
        j       put_number

# put_unsigned(a0 state, a1 number, a2 base)
put_unsigned:
        li      a3, 0
        j       put_number

# put_number(a0 state, a1 magnitude, a2 base, a3 sign character or 0)
put_number:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        sw      s2, 0(sp)
        mv      s0, a0
        mv      s1, a3
        addi    a0, s0, OUT_DIGITS_END
        call    format_unsigned
        mv      s2, a0                  # s2: the start of the text
        beqz    s1, 2f
        lw      t0, OUT_FILL(s0)
        li      t1, '0'
        beq     t0, t1, 1f
        addi    s2, s2, -1
        sb      s1, 0(s2)
        j       2f
1:      lw      t0, OUT_WIDTH(s0)       # the sign goes before the zeros: -007
        addi    t0, t0, -1
        sw      t0, OUT_WIDTH(s0)
        mv      a0, s0
        mv      a1, s1
        call    put_byte
2:      mv      a0, s0
        mv      a1, s2
        addi    a2, s0, OUT_DIGITS_END
        lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        lw      s2, 0(sp)
        addi    sp, sp, 16
        j       put_field

# put_character(a0 state, a1 character)
put_character:
        sb      a1, OUT_DIGITS_END - 1(a0)
        addi    a2, a0, OUT_DIGITS_END
        addi    a1, a2, -1
        j       put_field

# put_string(a0 state, a1 string or 0)
put_string:
        bnez    a1, 1f
        la      a1, null
1:      mv      a2, a1
2:      lbu     t0, 0(a2)
        beqz    t0, put_field
        addi    a2, a2, 1
        j       2b

# put_field(a0 state, a1 start of a text, a2 its end): puts out the text, padded to the width.
put_field:
        addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        sw      s3, 12(sp)
        mv      s0, a0
        mv      s1, a1
        mv      s2, a2
        lw      s3, OUT_WIDTH(s0)
        sub     t0, s2, s1
        sub     s3, s3, t0              # s3: the padding still owed
1:      lw      a1, OUT_FILL(s0)        # padding on the left
        li      t0, '-'
        beq     a1, t0, 2f
        blez    s3, 2f
        mv      a0, s0
        call    put_byte
        addi    s3, s3, -1
        j       1b
2:      beq     s1, s2, 3f              # the text
        mv      a0, s0
        lbu     a1, 0(s1)
        call    put_byte
        addi    s1, s1, 1
        j       2b
3:      blez    s3, 4f                  # padding on the right
        mv      a0, s0
        li      a1, ' '
        call    put_byte
        addi    s3, s3, -1
        j       3b
4:      lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        lw      s3, 12(sp)
        addi    sp, sp, 32
        ret

# put_byte(a0 state, a1 byte)
put_byte:
        lw      t0, OUT_USED(a0)
        add     t1, a0, t0
        sb      a1, OUT_BUFFER(t1)
        addi    t0, t0, 1
        sw      t0, OUT_USED(a0)
        li      t1, BUFFER_SIZE
        beq     t0, t1, flush
        ret

# flush(a0 state): empties the buffer. After an error nothing more is written.
flush:  addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        mv      s0, a0
        lw      a2, OUT_USED(s0)
        sw      zero, OUT_USED(s0)
        lw      t0, OUT_RESULT(s0)
        bltz    t0, 1f
        add     t0, t0, a2
        sw      t0, OUT_RESULT(s0)
        lw      a0, OUT_DESCRIPTOR(s0)
        addi    a1, s0, OUT_BUFFER
        call    write_all
        beqz    a0, 1f
        sw      a0, OUT_RESULT(s0)
1:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        addi    sp, sp, 16
        ret
