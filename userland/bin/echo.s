# echo [-n] [WORD...]: prints its arguments on one line; with -n, without the newline.

        .section .rodata
option: .asciz  "-n"
first:  .asciz  "%s"
later:  .asciz  " %s"

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   addi    s0, a1, 4               # s0: the next word
        li      s1, 1                   # s1: 0 after -n
        lw      a0, 0(s0)
        beqz    a0, 1f
        la      a1, option
        call    strcmp
        mv      s1, a0
        bnez    s1, 1f
        addi    s0, s0, 4
1:      la      a0, first
2:      lw      a1, 0(s0)
        beqz    a1, 3f
        call    buffer_format
        addi    s0, s0, 4
        la      a0, later
        j       2b
3:      beqz    s1, 4f
        li      a0, '\n'
        call    buffer_byte
4:      li      a0, 0
        tail    exit_utility
