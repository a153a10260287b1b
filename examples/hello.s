# Prints a greeting with Linux's write call, and exits.
#   timps run examples/hello.s

        .equ    STDOUT, 1
        .equ    SYS_write, 64
        .equ    SYS_exit, 93

        .section .rodata
greeting:
        .ascii  "Hello from RISC-V\n"
        .equ    GREETING_LENGTH, . - greeting

        .text
        .globl  _start
_start: li      a0, STDOUT
        la      a1, greeting
        li      a2, GREETING_LENGTH
        li      a7, SYS_write
        ecall

        li      a0, 0
        li      a7, SYS_exit
        ecall
