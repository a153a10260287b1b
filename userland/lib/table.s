# Tables that pair names with values. A row is two words, the address of a name and its value; a 0 ends the table.

        .equ    ROW_NAME, 0
        .equ    ROW_VALUE, 4
        .equ    ROW_SIZE, 8

        .text
# value_of_name(a0 table, a1 name) -> a0 its value, or 0 if it is not there
        .weak   value_of_name
value_of_name:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        addi    s0, a0, -ROW_SIZE
        mv      s1, a1
1:      addi    s0, s0, ROW_SIZE
        lw      a0, ROW_NAME(s0)
        beqz    a0, 2f
        mv      a1, s1
        call    __strcmp
        bnez    a0, 1b
        lw      a0, ROW_VALUE(s0)
2:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret

# name_of_value(a0 table, a1 value, a2 fallback) -> a0 its name, or the fallback if it is not there
        .weak   name_of_value
        .globl  __name_of_value
__name_of_value:
name_of_value:
        lw      t0, ROW_NAME(a0)
        beqz    t0, 1f
        lw      t1, ROW_VALUE(a0)
        addi    a0, a0, ROW_SIZE
        bne     t1, a1, __name_of_value
        mv      a2, t0
1:      mv      a0, a2
        ret
