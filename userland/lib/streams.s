# C's standard streams. Nothing is buffered, so a stream is only a descriptor and room for one byte put back.
        .include "timps.inc"

        .equ    STREAM_PUT_BACK, 4      # that byte plus 1, or 0 for none
        .equ    STREAM_SIZE, 8

        .data
        .balign 4
        .globl  __streams
__streams:
        .word   STDIN, 0, STDOUT, 0, STDERR, 0

        .section .rodata
text:   .asciz  "%s"

        .text
# fprintf(a0 stream, a1 format, a2... values) -> a0 the number of bytes written, or -errno
        .weak   fprintf
fprintf:
        lw      a0, 0(a0)
        tail    __dprintf

# vfprintf(a0 stream, a1 format, a2 array of values) -> a0 the number of bytes written, or -errno
        .weak   vfprintf
vfprintf:
        lw      a0, 0(a0)
        tail    __vdprintf

# vprintf(a0 format, a1 array of values) -> a0 the number of bytes written, or -errno
        .weak   vprintf
vprintf:
        mv      a2, a1
        mv      a1, a0
        li      a0, STDOUT
        tail    __vdprintf

# fputs(a0 string, a1 stream) -> a0 the number of bytes written, or -errno
        .weak   fputs
fputs:  mv      a2, a0
        lw      a0, 0(a1)
        la      a1, text
        tail    __dprintf

# fflush(a0 stream) -> a0 0, since all output has been written already
        .weak   fflush
fflush: li      a0, 0
        ret

# putchar(a0 character) -> a0 the character, or EOF
        .weak   putchar
putchar:
        la      a1, __streams + STREAM_SIZE * STDOUT
        j       __fputc

# fputc(a0 character, a1 stream) -> a0 the character, or EOF
        .weak   fputc
        .globl  __fputc
__fputc:
fputc:  li      a7, SYS_write
        j       transfer_byte

# getchar() -> a0 the next byte of the standard input, or EOF
        .weak   getchar
getchar:
        la      a0, __streams + STREAM_SIZE * STDIN
        j       __fgetc

# fgetc(a0 stream) -> a0 its next byte, or EOF
        .weak   fgetc
        .globl  __fgetc
__fgetc:
fgetc:  mv      a1, a0
        li      a7, SYS_read
        lw      a0, STREAM_PUT_BACK(a1)
        beqz    a0, transfer_byte
        sw      zero, STREAM_PUT_BACK(a1)
        addi    a0, a0, -1
        ret

# ungetc(a0 character, a1 stream) -> a0 the character, which is the next to be read; EOF if it is negative or one waits
        .weak   ungetc
        .globl  __ungetc
__ungetc:
ungetc: lw      t0, STREAM_PUT_BACK(a1)
        bnez    t0, 1f
        bltz    a0, 1f
        andi    a0, a0, 0xff
        addi    t0, a0, 1
        sw      t0, STREAM_PUT_BACK(a1)
        ret
1:      li      a0, EOF
        ret

# transfer_byte(a0 the byte if it is to be written, a1 stream, a7 SYS_read or SYS_write) -> a0 the byte, or EOF
transfer_byte:
        addi    sp, sp, -16
        sb      a0, 0(sp)
        lw      a0, 0(a1)
        mv      a1, sp
        li      a2, 1
        ecall
        mv      t0, a0
        lbu     a0, 0(sp)
        bgtz    t0, 1f
        li      a0, EOF
1:      addi    sp, sp, 16
        ret

# fgets(a0 buffer, a1 its size, a2 stream) -> a0 the buffer, or 0 at the end of the input
# It keeps the newline, and leaves for the next call what does not fit.
        .weak   fgets
fgets:  addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        sw      s3, 12(sp)
        mv      s0, a0                  # s0: the buffer
        mv      s1, a0                  # s1: where the next byte goes
        add     s2, a0, a1
        addi    s2, s2, -1              # s2: the last place, kept for the NUL
        mv      s3, a2
        li      a0, 0
        blez    a1, 4f
1:      beq     s1, s2, 3f
        mv      a0, s3
        call    __fgetc
        bltz    a0, 2f
        sb      a0, 0(s1)
        addi    s1, s1, 1
        li      t0, '\n'
        bne     a0, t0, 1b
2:      li      a0, 0
        beq     s1, s0, 4f
3:      sb      zero, 0(s1)
        mv      a0, s0
4:      lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        lw      s3, 12(sp)
        addi    sp, sp, 32
        ret
