# Strings, which end with a NUL byte.

        .text
# strlen(a0 string) -> a0 its length
        .weak   strlen
        .globl  __strlen
__strlen:
strlen: mv      t0, a0
1:      lbu     t1, 0(t0)
        beqz    t1, 2f
        addi    t0, t0, 1
        j       1b
2:      sub     a0, t0, a0
        ret

# strcmp(a0 left, a1 right) -> a0 negative, 0 or positive, as left sorts before, with or after right
        .weak   strcmp
        .globl  __strcmp
__strcmp:
strcmp: lbu     t0, 0(a0)
        lbu     t1, 0(a1)
        addi    a0, a0, 1
        addi    a1, a1, 1
        bne     t0, t1, 1f
        bnez    t0, __strcmp
1:      sub     a0, t0, t1
        ret

# strchr(a0 string, a1 character) -> a0 its first place in the string, or 0. The NUL counts as part of the string.
        .weak   strchr
        .globl  __strchr
__strchr:
strchr: andi    a1, a1, 0xff
1:      lbu     t0, 0(a0)
        beq     t0, a1, 2f
        addi    a0, a0, 1
        bnez    t0, 1b
        li      a0, 0
2:      ret

# stpcpy(a0 destination, a1 source) -> a0 the address of the copy's NUL, where more can be appended
        .weak   stpcpy
        .globl  __stpcpy
__stpcpy:
stpcpy: lbu     t0, 0(a1)
        sb      t0, 0(a0)
        beqz    t0, 1f
        addi    a0, a0, 1
        addi    a1, a1, 1
        j       __stpcpy
1:      ret

# strcpy(a0 destination, a1 source) -> a0 the destination
        .weak   strcpy
strcpy: mv      t0, a0
copy:   lbu     t1, 0(a1)
        sb      t1, 0(t0)
        addi    t0, t0, 1
        addi    a1, a1, 1
        bnez    t1, copy
        ret

# strcat(a0 destination, a1 source) -> a0 the destination, with the source appended
        .weak   strcat
strcat: mv      t0, a0
1:      lbu     t1, 0(t0)
        beqz    t1, copy
        addi    t0, t0, 1
        j       1b

# strncpy(a0 destination, a1 source, a2 count) -> a0 the destination
# It stores exactly count bytes: a short source is padded with NULs, and a long one gets none.
        .weak   strncpy
strncpy:
        mv      t0, a0
        add     t2, a0, a2
1:      beq     t0, t2, 2f
        lbu     t1, 0(a1)
        sb      t1, 0(t0)
        addi    t0, t0, 1
        beqz    t1, 1b                  # stays on the source's NUL
        addi    a1, a1, 1
        j       1b
2:      ret

# strncmp(a0 left, a1 right, a2 count) -> a0 as for strcmp, of at most count bytes
        .weak   strncmp
strncmp:
        mv      t0, a0
        li      a0, 0
1:      beqz    a2, 2f
        lbu     t1, 0(t0)
        lbu     t2, 0(a1)
        addi    t0, t0, 1
        addi    a1, a1, 1
        addi    a2, a2, -1
        sub     a0, t1, t2
        bnez    a0, 2f
        bnez    t1, 1b
2:      ret

# strrchr(a0 string, a1 character) -> a0 its last place in the string, or 0
        .weak   strrchr
strrchr:
        andi    a1, a1, 0xff
        mv      t0, a0
        li      a0, 0
1:      lbu     t1, 0(t0)
        bne     t1, a1, 2f
        mv      a0, t0
2:      addi    t0, t0, 1
        bnez    t1, 1b
        ret

# strstr(a0 string, a1 part) -> a0 the first place where the string has that part, or 0
        .weak   strstr
        .globl  __strstr
__strstr:
strstr: mv      t0, a0
        mv      t1, a1
1:      lbu     t3, 0(t1)
        beqz    t3, 2f
        lbu     t2, 0(t0)
        addi    t0, t0, 1
        addi    t1, t1, 1
        beq     t2, t3, 1b
        addi    a0, a0, 1
        bnez    t2, __strstr
        li      a0, 0
2:      ret
