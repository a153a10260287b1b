# System calls that look at the kernel, and the one that stops it.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# list_processes(a0 records, a1 room for how many) -> a0 how many there are
        .weak   list_processes
list_processes:
        li      a7, SYS_list_processes
        ecall
        ret

# list_regions(a0 pid or 0 for this process, a1 records, a2 room for how many) -> a0 how many there are
        .weak   list_regions
list_regions:
        li      a7, SYS_list_regions
        ecall
        ret

# memory_usage(a0 address for the record) -> a0 0
        .weak   memory_usage
memory_usage:
        li      a7, SYS_memory_usage
        ecall
        ret

# read_log(a0 buffer, a1 size) -> a0 the bytes stored
        .weak   read_log
read_log:
        li      a7, SYS_read_log
        ecall
        ret

# halt(a0 status) -> returns only on failure
        .weak   halt
halt:   li      a7, SYS_halt
        ecall
        ret
