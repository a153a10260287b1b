# What a program was started with. _start fills these in; with a _start of your own they stay 0.

        .bss
        .balign 4
        .globl  program_name, environ
program_name:
        .zero   4                       # argv[0]
environ:
        .zero   4                       # envp
