# Strings, which end with a NUL byte.

        .text
# strlen(a0 string) -> a0 its length
        .globl  strlen
strlen: mv      t0, a0
1:      lbu     t1, 0(t0)
        beqz    t1, 2f
        addi    t0, t0, 1
        j       1b
2:      sub     a0, t0, a0
        ret

# strcmp(a0 left, a1 right) -> a0 negative, 0 or positive, as left sorts before, with or after right
        .globl  strcmp
strcmp: lbu     t0, 0(a0)
        lbu     t1, 0(a1)
        addi    a0, a0, 1
        addi    a1, a1, 1
        bne     t0, t1, 1f
        bnez    t0, strcmp
1:      sub     a0, t0, t1
        ret

# strchr(a0 string, a1 character) -> a0 its first place in the string, or 0. The NUL counts as part of the string.
        .globl  strchr
strchr: andi    a1, a1, 0xff
1:      lbu     t0, 0(a0)
        beq     t0, a1, 2f
        addi    a0, a0, 1
        bnez    t0, 1b
        li      a0, 0
2:      ret

# stpcpy(a0 destination, a1 source) -> a0 the address of the copy's NUL, where more can be appended
        .globl  stpcpy
stpcpy: lbu     t0, 0(a1)
        sb      t0, 0(a0)
        beqz    t0, 1f
        addi    a0, a0, 1
        addi    a1, a1, 1
        j       stpcpy
1:      ret
