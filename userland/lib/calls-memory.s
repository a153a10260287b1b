# System calls on memory.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# brk(a0 the end wanted for the heap) -> a0 the end that it now has, also on failure
        .weak   brk
brk:    li      a7, SYS_brk
        ecall
        ret

# mmap2(a0 address or 0, a1 length, a2 protection, a3 flags, a4 descriptor, a5 offset in pages) -> a0 the address
        .weak   mmap2
mmap2:  li      a7, SYS_mmap2
        ecall
        ret

# munmap(a0 address, a1 length) -> a0 0
        .weak   munmap
munmap: li      a7, SYS_munmap
        ecall
        ret

# mprotect(a0 address, a1 length, a2 protection) -> a0 0
        .weak   mprotect
mprotect:
        li      a7, SYS_mprotect
        ecall
        ret
