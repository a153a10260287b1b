# tail COUNT FILE: writes the last COUNT lines of FILE.
        .include "common.inc"

        .section .rodata
usage:  .asciz  "usage: tail "
operands:
        .asciz  "COUNT FILE"

        .text
        .globl  _start
# _start: 0(sp) is argc, and 4(sp), 8(sp), ... are argv[0], argv[1], ...
_start:
        # YOUR CODE HERE: check the arguments, read the input, and write its last lines.
        la      a0, usage
        la      a1, operands
        j       give_up
