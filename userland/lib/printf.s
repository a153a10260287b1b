# printf and dprintf, which take any number of arguments.
#
# The first eight arguments come in registers and the rest on the stack. Storing the registers at the very top of the
# frame puts them just below the rest, which makes one array of them all:
#
#   sp -> ... ra ... a1 a2 a3 a4 a5 a6 a7 | ninth tenth ...
#                                         ^ the caller's sp
        .include "timps.inc"

        .text
# printf(a0 format, a1... values) -> a0 the number of bytes written, or -errno. See format.s for the format.
        .weak   printf
        .globl  __printf
__printf:
printf: addi    sp, sp, -32
        sw      ra, 0(sp)
        sw      a1, 4(sp)
        sw      a2, 8(sp)
        sw      a3, 12(sp)
        sw      a4, 16(sp)
        sw      a5, 20(sp)
        sw      a6, 24(sp)
        sw      a7, 28(sp)
        mv      a1, a0
        li      a0, STDOUT
        addi    a2, sp, 4
        call    __vdprintf
        lw      ra, 0(sp)
        addi    sp, sp, 32
        ret

# dprintf(a0 descriptor, a1 format, a2... values) -> a0 the number of bytes written, or -errno
        .weak   dprintf
        .globl  __dprintf
__dprintf:
dprintf:
        addi    sp, sp, -32
        sw      ra, 0(sp)
        sw      a2, 8(sp)
        sw      a3, 12(sp)
        sw      a4, 16(sp)
        sw      a5, 20(sp)
        sw      a6, 24(sp)
        sw      a7, 28(sp)
        addi    a2, sp, 8
        call    __vdprintf
        lw      ra, 0(sp)
        addi    sp, sp, 32
        ret
