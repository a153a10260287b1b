# The end of a program.
        .include "timps.inc"

        .text
# exit(a0 status): does not return. With no buffer to empty, _exit is the same.
        .weak   exit, _exit
        .globl  __exit
__exit:
_exit:
exit:   li      a7, SYS_exit_group
        ecall
