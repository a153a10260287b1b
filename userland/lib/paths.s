# Taking paths apart and putting them together.
        .include "utility.inc"

        .section .rodata
joined: .asciz  "%s/%.*s"

        .text
# last_name(a0 path) -> a0 its last name, a1 the length of that without the slashes after it; 0 for "/"
        .weak   last_name
last_name:
        mv      t0, a0
        mv      t1, a0                  # t1: just after the latest slash
        li      a1, 0
1:      lbu     t2, 0(t0)
        beqz    t2, 3f
        addi    t0, t0, 1
        if_is   t2, '/', 2f
        mv      a0, t1
        sub     a1, t0, t1
        j       1b
2:      mv      t1, t0
        j       1b
3:      ret

# is_dots(a0 name, a1 its length) -> a0 1 for ".", ".." and the empty name of the root, else 0
        .weak   is_dots
is_dots:
        sltiu   t0, a1, 3
        beqz    t0, 2f
1:      beqz    a1, 2f
        lbu     t1, 0(a0)
        addi    a0, a0, 1
        addi    a1, a1, -1
        if_is   t1, '.', 1b
        li      t0, 0
2:      mv      a0, t0
        ret

# path_within(a0 directory, a1 path) -> a0 a new string, to be freed: the directory, a slash and the path's last name
        .weak   path_within
path_within:
        enter   ra, s0, s1, s2, s3
        mv      s0, a0
        mv      a0, a1
        call    last_name
        mv      s1, a0
        mv      s2, a1
        mv      a0, s0
        call    strlen
        add     a0, a0, s2
        addi    a0, a0, 2
        call    malloc
        call    memory_or_abandon
        mv      s3, a0
        la      a1, joined
        mv      a2, s0
        mv      a3, s2
        mv      a4, s1
        call    sprintf
        mv      a0, s3
        leave   ra, s0, s1, s2, s3
