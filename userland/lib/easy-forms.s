# The familiar Unix calls that Linux on RV32 lacks, each made from a more general one. A failure gives -errno.
        .include "timps.inc"

        .equ    PAGE_SHIFT, 12

        .text
# mkdir(a0 path, a1 permissions) -> a0 0
        .weak   mkdir
mkdir:  mv      a2, a1
        mv      a1, a0
        li      a0, AT_FDCWD
        tail    __mkdirat

# unlink(a0 path) -> a0 0
        .weak   unlink
unlink: mv      a1, a0
        li      a0, AT_FDCWD
        li      a2, 0
        tail    __unlinkat

# rmdir(a0 path) -> a0 0
        .weak   rmdir
rmdir:  mv      a1, a0
        li      a0, AT_FDCWD
        li      a2, AT_REMOVEDIR
        tail    __unlinkat

# link(a0 path, a1 new path) -> a0 0
        .weak   link
link:   li      a7, SYS_linkat
        j       with_two_paths

# rename(a0 path, a1 new path) -> a0 0
        .weak   rename
rename: li      a7, SYS_renameat2
with_two_paths:
        mv      a3, a1
        mv      a1, a0
        li      a0, AT_FDCWD
        li      a2, AT_FDCWD
        li      a4, 0
        ecall
        ret

# pipe(a0 address for two descriptors, to read and to write) -> a0 0
        .weak   pipe
pipe:   li      a1, 0
        tail    __pipe2

# dup2(a0 descriptor, a1 new descriptor) -> a0 the new descriptor
        .weak   dup2
dup2:   li      a2, 0
        beq     a0, a1, 1f              # which dup3 would refuse
        tail    __dup3
1:      ret

# ftruncate(a0 descriptor, a1 length) -> a0 0
        .weak   ftruncate
ftruncate:
        srai    a2, a1, 31
        tail    __ftruncate64

# lseek(a0 descriptor, a1 offset, a2 whence) -> a0 the new position
        .weak   lseek
lseek:  addi    sp, sp, -16             # 0(sp): the position, in 64 bits
        mv      a4, a2
        mv      a3, sp
        mv      a2, a1
        srai    a1, a1, 31
        li      a7, SYS_llseek
        ecall
        bltz    a0, 2f
        lw      a0, 0(sp)
        lw      t0, 4(sp)
        bnez    t0, 1f
        bgez    a0, 2f
1:      li      a0, -EOVERFLOW
2:      addi    sp, sp, 16
        ret

# mmap(a0 address or 0, a1 length, a2 protection, a3 flags, a4 descriptor, a5 offset) -> a0 the address, or MAP_FAILED
        .weak   mmap
mmap:   slli    t0, a5, 32 - PAGE_SHIFT
        bnez    t0, 1f
        srli    a5, a5, PAGE_SHIFT
        li      a7, SYS_mmap2
        ecall
        li      t0, -MAX_ERRNO
        bltu    a0, t0, 2f
1:      li      a0, MAP_FAILED
2:      ret
