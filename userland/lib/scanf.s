# scanf and sscanf. They gather their arguments into one array as printf.s does, and leave the work to scan.s.
        .include "timps.inc"

        .text
# scanf(a0 format, a1... addresses) -> a0 how many values were stored, or EOF if the input ended before the first
        .weak   scanf
scanf:  addi    sp, sp, -32
        sw      a1, 4(sp)
        mv      a1, a0
        li      a0, 0
        addi    t0, sp, 4
        j       gather

# sscanf(a0 text, a1 format, a2... addresses) -> a0 as for scanf
        .weak   sscanf
sscanf: addi    sp, sp, -32
        addi    t0, sp, 8
gather: sw      ra, 0(sp)               # t0: the start of the array
        sw      a2, 8(sp)
        sw      a3, 12(sp)
        sw      a4, 16(sp)
        sw      a5, 20(sp)
        sw      a6, 24(sp)
        sw      a7, 28(sp)
        mv      a2, t0
        call    __scan
        lw      ra, 0(sp)
        addi    sp, sp, 32
        ret
