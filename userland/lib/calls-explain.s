# The system call that explains the caller's own access to a file. A failure gives -errno.
        .include "timps.inc"

        .text
# explain_access(a0 path, a1 modes, a2 tick, a3 buffer, a4 size) -> a0 the length of the text stored
        .weak   explain_access
explain_access:
        li      a7, SYS_explain_access
        ecall
        ret
