# How both workloads reach a file. Include "timps.inc" first.

        .equ    MAPPED_BYTES, 4096

        .section .rodata
cannot_map:
        .asciz  "cannot map a file: error %d; this workload needs its --policy and --as\n"

        .text
# map_file(a0 = path) -> a0 = the file's first page, read-only. It costs one authorization check, and exits on failure.
map_file:
        mv      a1, a0
        li      a0, AT_FDCWD
        li      a2, O_RDONLY
        li      a7, SYS_openat
        ecall
        bltz    a0, 1f
        mv      a4, a0
        li      a0, 0
        li      a1, MAPPED_BYTES
        li      a2, PROT_READ
        li      a3, MAP_SHARED
        li      a5, 0
        li      a7, SYS_mmap2
        ecall
        li      t0, -MAX_ERRNO
        bgeu    a0, t0, 1f
        mv      t0, a0
        mv      a0, a4                  # The mapping keeps the descriptor's grant.
        li      a7, SYS_close
        ecall
        mv      a0, t0
        ret
1:      neg     a1, a0
        la      a0, cannot_map
        call    printf
        li      a0, 1
        call    exit

# unmap_file(a0 = what map_file gave)
unmap_file:
        li      a1, MAPPED_BYTES
        li      a7, SYS_munmap
        ecall
        ret
