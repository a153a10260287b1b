# System calls on files and descriptors.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# openat(a0 directory or AT_FDCWD, a1 path, a2 flags, a3 permissions) -> a0 a descriptor
        .globl  openat
openat: li      a7, SYS_openat
        ecall
        ret

# close(a0 descriptor) -> a0 0
        .globl  close
close:  li      a7, SYS_close
        ecall
        ret

# read(a0 descriptor, a1 buffer, a2 size) -> a0 the bytes read, 0 at the end
        .globl  read
read:   li      a7, SYS_read
        ecall
        ret

# write(a0 descriptor, a1 bytes, a2 count) -> a0 the bytes written
        .globl  write
write:  li      a7, SYS_write
        ecall
        ret

# writev(a0 descriptor, a1 array of address and length, a2 count) -> a0 the bytes written
        .globl  writev
writev: li      a7, SYS_writev
        ecall
        ret

# llseek(a0 descriptor, a1 high word of the offset, a2 low word, a3 address for the position, a4 whence) -> a0 0
        .globl  llseek
llseek: li      a7, SYS_llseek
        ecall
        ret

# statx(a0 directory or AT_FDCWD, a1 path, a2 flags, a3 fields wanted, a4 address for the record) -> a0 0
        .globl  statx
statx:  li      a7, SYS_statx
        ecall
        ret

# dup(a0 descriptor) -> a0 the lowest free descriptor, now for the same file
        .globl  dup
dup:    li      a7, SYS_dup
        ecall
        ret

# dup3(a0 descriptor, a1 new descriptor, a2 flags) -> a0 the new descriptor
        .globl  dup3
dup3:   li      a7, SYS_dup3
        ecall
        ret

# ioctl(a0 descriptor, a1 request, a2 address) -> a0 0
        .globl  ioctl
ioctl:  li      a7, SYS_ioctl
        ecall
        ret

# open(a0 path, a1 flags, a2 permissions) -> a0 a descriptor
        .globl  open
open:   mv      a3, a2
        mv      a2, a1
        mv      a1, a0
        li      a0, AT_FDCWD
        j       openat
