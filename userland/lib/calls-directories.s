# System calls on directories.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# getdents64(a0 descriptor, a1 buffer, a2 size) -> a0 the bytes of records stored, 0 at the end
        .weak   getdents64
getdents64:
        li      a7, SYS_getdents64
        ecall
        ret

# mkdirat(a0 directory or AT_FDCWD, a1 path, a2 permissions) -> a0 0
        .weak   mkdirat
        .globl  __mkdirat
__mkdirat:
mkdirat:
        li      a7, SYS_mkdirat
        ecall
        ret

# unlinkat(a0 directory or AT_FDCWD, a1 path, a2 0 or AT_REMOVEDIR) -> a0 0
        .weak   unlinkat
        .globl  __unlinkat
__unlinkat:
unlinkat:
        li      a7, SYS_unlinkat
        ecall
        ret

# chdir(a0 path) -> a0 0
        .weak   chdir
chdir:  li      a7, SYS_chdir
        ecall
        ret

# getcwd(a0 buffer, a1 size) -> a0 the length of the path with its NUL
        .weak   getcwd
getcwd: li      a7, SYS_getcwd
        ecall
        ret

# linkat(a0 directory, a1 path, a2 new directory, a3 new path, a4 flags) -> a0 0
        .weak   linkat
linkat: li      a7, SYS_linkat
        ecall
        ret

# renameat2(a0 directory, a1 path, a2 new directory, a3 new path, a4 flags) -> a0 0
        .weak   renameat2
renameat2:
        li      a7, SYS_renameat2
        ecall
        ret
