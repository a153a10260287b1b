# Visiting the names in a directory. All are read first, so the visitor may remove them, and no descriptor stays open.
        .include "utility.inc"

        .equ    FIRST_ROOM, 64          # bytes of the array of names, which doubles when it is full

        .bss
        .balign 8
records:
        .zero   BLOCK_SIZE

        .text
# for_each_name(a0 directory, a1 routine) -> a0 0 or -errno
# It calls routine(path, name) for each name in order, "." and ".." too, and reports any -errno that it gives.
        .weak   for_each_name
for_each_name:
        enter   ra, s0, s1, s2, s3, s4, s5, s6
        mv      s0, a0
        mv      s1, a1
        li      a1, O_RDONLY | O_DIRECTORY
        call    open
        bltz    a0, 3f
        mv      s2, a0
        call    read_names
        mv      s3, a0                  # s3: the array
        mv      s4, a1                  # s4: the bytes of it in use
        mv      s6, a2
        mv      a0, s2
        call    close
        mv      a0, s3
        srli    a1, s4, 2
        call    sort_strings
        mv      s2, s3                  # s2: the next name
        add     s4, s4, s3
1:      beq     s2, s4, 2f
        mv      a0, s0
        lw      a1, 0(s2)
        call    path_within
        mv      s5, a0
        lw      a1, 0(s2)
        jalr    s1
        mv      a1, s5
        call    report_if_error
        mv      a0, s5
        call    free
        lw      a0, 0(s2)
        call    free
        addi    s2, s2, 4
        j       1b
2:      mv      a0, s3
        call    free
        mv      a0, s6
3:      leave   ra, s0, s1, s2, s3, s4, s5, s6

# read_names(a0 descriptor) -> a0 a new array of new strings, a1 its length in bytes, a2 0 or the -errno that ended it
read_names:
        enter   ra, s0, s1, s2, s3, s4, s5
        mv      s0, a0
        li      s1, 0                   # s1: the array
        li      s2, 0                   # s2: the bytes in use
        li      s3, 0                   # s3: the bytes there is room for
1:      mv      a0, s0
        la      s4, records             # s4: the next record
        mv      a1, s4
        li      a2, BLOCK_SIZE
        call    getdents64
        blez    a0, 4f
        add     s5, s4, a0              # s5: the end of the records
2:      bne     s2, s3, 3f
        slli    s3, s3, 1
        addi    s3, s3, FIRST_ROOM
        mv      a0, s1
        mv      a1, s3
        call    realloc
        call    memory_or_abandon
        mv      s1, a0
3:      addi    a0, s4, DIRENT_NAME
        call    strdup
        call    memory_or_abandon
        add     t0, s1, s2
        sw      a0, 0(t0)
        addi    s2, s2, 4
        lhu     t0, DIRENT_LENGTH(s4)
        add     s4, s4, t0
        bltu    s4, s5, 2b
        j       1b
4:      mv      a2, a0
        mv      a0, s1
        mv      a1, s2
        leave   ra, s0, s1, s2, s3, s4, s5
