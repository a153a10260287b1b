# rmdir DIRECTORY...: removes empty directories.
        .include "utility.inc"

        .section .rodata
usage:  .asciz  "rmdir DIRECTORY..."
letters:
        .asciz  ""

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   mv      a0, a1
        la      a1, letters
        la      a2, usage
        li      a3, 1
        call    take_options
        la      a1, rmdir
        tail    run_on_operands
