# Formatted output to a string. printf.s draws how the arguments become one array.

# The state of one call, which lies in its frame
        .equ    OUT_BUFFER, 0
        .equ    OUT_SIZE, 4
        .equ    OUT_LENGTH, 8           # counts on past the end of the buffer

        .text
# sprintf(a0 buffer, a1 format, a2... values) -> a0 the length of the text. The buffer must be large enough.
        .weak   sprintf
sprintf:
        addi    sp, sp, -32
        sw      ra, 0(sp)
        sw      a2, 8(sp)
        sw      a3, 12(sp)
        sw      a4, 16(sp)
        sw      a5, 20(sp)
        sw      a6, 24(sp)
        sw      a7, 28(sp)
        mv      a2, a1
        li      a1, -1
        addi    a3, sp, 8
        call    __vsnprintf
        lw      ra, 0(sp)
        addi    sp, sp, 32
        ret

# snprintf(a0 buffer, a1 its size, a2 format, a3... values) -> a0 the length of the whole text, even if it was cut
        .weak   snprintf
snprintf:
        addi    sp, sp, -32
        sw      ra, 0(sp)
        sw      a3, 12(sp)
        sw      a4, 16(sp)
        sw      a5, 20(sp)
        sw      a6, 24(sp)
        sw      a7, 28(sp)
        addi    a3, sp, 12
        call    __vsnprintf
        lw      ra, 0(sp)
        addi    sp, sp, 32
        ret

# vsnprintf(a0 buffer, a1 its size, a2 format, a3 array of values) -> a0 as for snprintf
        .weak   vsnprintf
        .globl  __vsnprintf
__vsnprintf:
vsnprintf:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, OUT_BUFFER(sp)
        sw      a1, OUT_SIZE(sp)
        sw      zero, OUT_LENGTH(sp)
        la      a0, store_byte
        mv      a1, sp
        call    __format
        lw      a0, OUT_LENGTH(sp)
        lw      t0, OUT_SIZE(sp)
        beqz    t0, 2f
        addi    t0, t0, -1              # t0: the place for the NUL, which is the last unless the text ends sooner
        bleu    t0, a0, 1f
        mv      t0, a0
1:      lw      t1, OUT_BUFFER(sp)
        add     t1, t1, t0
        sb      zero, 0(t1)
2:      lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

# store_byte(a0 state, a1 byte)
store_byte:
        lw      t0, OUT_LENGTH(a0)
        lw      t1, OUT_SIZE(a0)
        bgeu    t0, t1, 1f
        lw      t1, OUT_BUFFER(a0)
        add     t1, t1, t0
        sb      a1, 0(t1)
1:      addi    t0, t0, 1
        sw      t0, OUT_LENGTH(a0)
        ret
