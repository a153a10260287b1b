# System calls on directories.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# getdents64(a0 descriptor, a1 buffer, a2 size) -> a0 the bytes of records stored, 0 at the end
        .globl  getdents64
getdents64:
        li      a7, SYS_getdents64
        ecall
        ret

# mkdirat(a0 directory or AT_FDCWD, a1 path, a2 permissions) -> a0 0
        .globl  mkdirat
mkdirat:
        li      a7, SYS_mkdirat
        ecall
        ret

# unlinkat(a0 directory or AT_FDCWD, a1 path, a2 0 or AT_REMOVEDIR) -> a0 0
        .globl  unlinkat
unlinkat:
        li      a7, SYS_unlinkat
        ecall
        ret

# chdir(a0 path) -> a0 0
        .globl  chdir
chdir:  li      a7, SYS_chdir
        ecall
        ret

# getcwd(a0 buffer, a1 size) -> a0 the length of the path with its NUL
        .globl  getcwd
getcwd: li      a7, SYS_getcwd
        ecall
        ret
