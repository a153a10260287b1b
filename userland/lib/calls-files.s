# System calls on files and descriptors.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# openat(a0 directory or AT_FDCWD, a1 path, a2 flags, a3 permissions) -> a0 a descriptor
        .weak   openat
        .globl  __openat
__openat:
openat: li      a7, SYS_openat
        ecall
        ret

# close(a0 descriptor) -> a0 0
        .weak   close
close:  li      a7, SYS_close
        ecall
        ret

# read(a0 descriptor, a1 buffer, a2 size) -> a0 the bytes read, 0 at the end
        .weak   read
read:   li      a7, SYS_read
        ecall
        ret

# write(a0 descriptor, a1 bytes, a2 count) -> a0 the bytes written
        .weak   write
write:  li      a7, SYS_write
        ecall
        ret

# writev(a0 descriptor, a1 array of address and length, a2 count) -> a0 the bytes written
        .weak   writev
writev: li      a7, SYS_writev
        ecall
        ret

# llseek(a0 descriptor, a1 high word of the offset, a2 low word, a3 address for the position, a4 whence) -> a0 0
        .weak   llseek
llseek: li      a7, SYS_llseek
        ecall
        ret

# statx(a0 directory or AT_FDCWD, a1 path, a2 flags, a3 fields wanted, a4 address for the record) -> a0 0
        .weak   statx
statx:  li      a7, SYS_statx
        ecall
        ret

# dup(a0 descriptor) -> a0 the lowest free descriptor, now for the same file
        .weak   dup
dup:    li      a7, SYS_dup
        ecall
        ret

# dup3(a0 descriptor, a1 new descriptor, a2 flags) -> a0 the new descriptor
        .weak   dup3
        .globl  __dup3
__dup3:
dup3:   li      a7, SYS_dup3
        ecall
        ret

# ioctl(a0 descriptor, a1 request, a2 address) -> a0 0
        .weak   ioctl
ioctl:  li      a7, SYS_ioctl
        ecall
        ret

# open(a0 path, a1 flags, a2 permissions) -> a0 a descriptor
        .weak   open
open:   mv      a3, a2
        mv      a2, a1
        mv      a1, a0
        li      a0, AT_FDCWD
        j       __openat

# ftruncate64(a0 descriptor, a1 low word of the length, a2 high word) -> a0 0
        .weak   ftruncate64
        .globl  __ftruncate64
__ftruncate64:
ftruncate64:
        li      a7, SYS_ftruncate64
        ecall
        ret

# fsync(a0 descriptor) -> a0 0
        .weak   fsync
fsync:  li      a7, SYS_fsync
        ecall
        ret

# pipe2(a0 address for two descriptors, to read and to write, a1 flags) -> a0 0
        .weak   pipe2
        .globl  __pipe2
__pipe2:
pipe2:  li      a7, SYS_pipe2
        ecall
        ret
