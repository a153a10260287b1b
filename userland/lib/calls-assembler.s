# The system call that reaches the assembler service. A failure gives -errno.
        .include "timps.inc"

        .text
# assemble(a0 the sources' paths, ended by a 0; a1 the program's path) -> a0 0
        .weak   assemble
assemble:
        li      a7, SYS_assemble
        ecall
        ret
