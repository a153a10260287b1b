# Questions that statx answers.
        .include "utility.inc"

        .section .rodata
no_path:
        .asciz  ""

        .bss
        .balign 8
first:  .zero   STATX_RECORD_SIZE
second: .zero   STATX_RECORD_SIZE

        .text
# file_type(a0 path) -> a0 its S_IF type or -errno, a1 its record, good until the next call in this file
        .weak   file_type
file_type:
        mv      a1, a0
        li      a0, AT_FDCWD
        li      a2, 0
        la      a4, first

# describe(a0 to a2 and a4 as for statx) -> as file_type
describe:
        li      a3, STATUS_WANTED
        li      a7, SYS_statx
        ecall
        mv      a1, a4
        bltz    a0, 1f
        lhu     a0, STATX_RECORD_MODE(a1)
        li      t0, S_IFMT
        and     a0, a0, t0
1:      ret

# same_file(a0 descriptor, a1 descriptor) -> a0 1 if both are open on one regular file, else 0
        .weak   same_file
same_file:
        mv      a5, a1
        la      a1, no_path
        j       compare

# is_file_at(a0 descriptor, a1 path) -> a0 1 if the path names the regular file that is open, else 0
        .weak   is_file_at
is_file_at:
        li      a5, AT_FDCWD

# compare(a0 descriptor, a5 directory, a1 path from it) -> a0 1 or 0. A file is known by its device and its inode.
compare:
        enter   ra, s0, s1
        mv      s0, a0
        li      s1, 0
        mv      a0, a5
        li      a2, AT_EMPTY_PATH
        la      a4, first
        call    describe
        unless_is a0, S_IFREG, 1f
        mv      a0, s0
        la      a1, no_path
        li      a2, AT_EMPTY_PATH
        la      a4, second
        call    describe
        unless_is a0, S_IFREG, 1f
        la      a0, first
        .irp    field, STATUS_INODE, STATUS_INODE + 4, STATUS_DEVICE, STATUS_DEVICE + 4
        lw      t0, \field(a0)
        lw      t1, \field(a1)
        bne     t0, t1, 1f
        .endr
        li      s1, 1
1:      mv      a0, s1
        leave   ra, s0, s1

# open_to_read(a0 path) -> a0 a descriptor or -errno. A directory is refused here, before anything is read or replaced.
        .weak   open_to_read
open_to_read:
        enter   ra, s0
        mv      s0, a0
        call    file_type
        mv      t0, a0
        li      a0, -EISDIR
        if_is   t0, S_IFDIR, 1f
        mv      a0, s0
        li      a1, O_RDONLY
        call    open
1:      leave   ra, s0
