# echo [WORD...]: prints its arguments on one line.

        .section .rodata
first:  .asciz  "%s"
later:  .asciz  " %s"
newline:
        .asciz  "\n"

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   mv      s0, a1
        la      a0, first
1:      addi    s0, s0, 4
        lw      a1, 0(s0)
        beqz    a1, 2f
        call    printf
        call    check_output
        la      a0, later
        j       1b
2:      la      a0, newline
        call    printf
        call    check_output
        li      a0, 0
        tail    exit
