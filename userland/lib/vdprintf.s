# Formatted output to a descriptor. Bytes gather in a buffer, to save system calls, but all are written before
# vdprintf returns: so its output stays in order with that of write and of the classroom calls.

# The state of one call, which lies in its frame
        .equ    OUT_DESCRIPTOR, 0
        .equ    OUT_RESULT, 4           # bytes written so far, or the first error
        .equ    OUT_USED, 8             # bytes waiting in the buffer
        .equ    OUT_BUFFER, 16
        .equ    BUFFER_SIZE, 256
        .equ    OUT_SIZE, OUT_BUFFER + BUFFER_SIZE

        .text
# vdprintf(a0 descriptor, a1 format, a2 array of values) -> a0 the number of bytes written, or -errno
        .weak   vdprintf
        .globl  __vdprintf
__vdprintf:
vdprintf:
        addi    sp, sp, -(OUT_SIZE + 16)
        sw      ra, OUT_SIZE + 12(sp)
        sw      a0, OUT_DESCRIPTOR(sp)
        sw      zero, OUT_RESULT(sp)
        sw      zero, OUT_USED(sp)
        mv      a3, a2
        mv      a2, a1
        mv      a1, sp
        la      a0, put_byte
        call    __format
        mv      a0, sp
        call    flush
        lw      a0, OUT_RESULT(sp)
        lw      ra, OUT_SIZE + 12(sp)
        addi    sp, sp, OUT_SIZE + 16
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
        call    __write_all
        beqz    a0, 1f
        sw      a0, OUT_RESULT(s0)
1:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        addi    sp, sp, 16
        ret
