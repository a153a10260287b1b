# The heap, which ends at the "break".
        .include "timps.inc"

        .text
# sbrk(a0 bytes to add, or to give back if negative) -> a0 the old break, or -ENOMEM
        .weak   sbrk
        .globl  __sbrk
__sbrk:
sbrk:   mv      t0, a0
        li      a0, 0
        li      a7, SYS_brk
        ecall                           # brk always answers with the break as it now is
        mv      t1, a0
        add     t0, t1, t0
        mv      a0, t0
        ecall
        bne     a0, t0, 1f
        mv      a0, t1
        ret
1:      li      a0, -ENOMEM
        ret
