# ln SOURCE TARGET, ln SOURCE... DIRECTORY: gives files further names, which are hard links.

        .section .rodata
usage:  .asciz  "ln SOURCE TARGET, or ln SOURCE... DIRECTORY"

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   mv      a0, a1
        la      a1, usage
        la      a2, link
        tail    run_transfers
