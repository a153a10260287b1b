# What a program was started with. _start fills these in; with a _start of your own they stay 0.

        .bss
        .balign 4
        .weak   program_name, environ
        .globl  __program_name, __environ
__program_name:
program_name:
        .zero   4                       # argv[0]
__environ:
environ:
        .zero   4                       # envp
