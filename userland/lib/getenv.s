# The environment: a list of strings NAME=VALUE.

        .text
# getenv(a0 name) -> a0 its value, or 0 if it has none
        .weak   getenv
        .globl  __getenv
__getenv:
getenv: lw      t0, __environ
        beqz    t0, 4f
1:      lw      t1, 0(t0)               # the next entry
        beqz    t1, 4f
        addi    t0, t0, 4
        mv      t2, a0
2:      lbu     t3, 0(t1)
        lbu     t4, 0(t2)
        addi    t1, t1, 1
        addi    t2, t2, 1
        beqz    t4, 3f
        beq     t3, t4, 2b
        j       1b
3:      li      t4, '='                 # the entry's name must end here too
        bne     t3, t4, 1b
        mv      a0, t1
        ret
4:      li      a0, 0
        ret
