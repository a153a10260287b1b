# The end of a program.
        .include "timps.inc"

        .text
# exit(a0 status): does not return.
        .weak   exit
        .globl  __exit
__exit:
exit:   li      a7, SYS_exit_group
        ecall
