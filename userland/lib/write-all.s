# Writing everything, where one write may take only a part.
        .include "timps.inc"

        .text
# write_all(a0 descriptor, a1 bytes, a2 count) -> a0 0 or -errno
        .weak   write_all
        .globl  __write_all
__write_all:
write_all:
        mv      t0, a0
        li      a7, SYS_write
1:      beqz    a2, 2f
        mv      a0, t0
        ecall                           # changes no register but a0
        bltz    a0, 3f
        add     a1, a1, a0
        sub     a2, a2, a0
        j       1b
2:      li      a0, 0
3:      ret
