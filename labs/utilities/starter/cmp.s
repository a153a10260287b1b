# cmp FILE1 FILE2: says where two files first differ.
        .include "common.inc"

        .section .rodata
usage:  .asciz  "usage: cmp "
operands:
        .asciz  "FILE1 FILE2"

        .text
        .globl  _start
# _start: 0(sp) is argc, and 4(sp), 8(sp), ... are argv[0], argv[1], ...
_start:
        # YOUR CODE HERE: check the arguments, open both inputs, and compare them.
        la      a0, usage
        la      a1, operands
        j       give_up
