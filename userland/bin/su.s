# su NAME [COMMAND...]: becomes another subject, and runs a shell or the command. There is no way back but its end.
        .include "timps.inc"

        .equ    ENTRY_SIZE, NAME_MAX + 16 # a name, and the longer of the two prefixes

        .section .rodata
usage:  .asciz  "su NAME [COMMAND...]"
not_root:
        .asciz  "only root may become another subject"
shell:  .asciz  "sh"
home_prefix:
        .asciz  "HOME=/home/"
user_prefix:
        .asciz  "USER="
path_entry:
        .asciz  "PATH=/bin"
        .balign 4
shell_argv:
        .word   shell, 0
environment:
        .word   home_entry, user_entry, path_entry, 0

        .bss
home_entry:
        .zero   ENTRY_SIZE
user_entry:
        .zero   ENTRY_SIZE

        .text
# main(a0 argc, a1 argv) -> does not return: the command takes its place
        .globl  main
main:   li      t0, 2
        blt     a0, t0, misused
        lw      s0, 4(a1)               # s0: the name
        addi    s1, a1, 8               # s1: the command's argv
        bgt     a0, t0, 1f
        la      s1, shell_argv
1:      mv      a0, s0
        call    become
        bltz    a0, refused

        la      a0, home_entry          # the kernel knew the name, so it is short enough
        la      a1, home_prefix
        call    stpcpy
        mv      a1, s0
        call    stpcpy
        la      a0, user_entry
        la      a1, user_prefix
        call    stpcpy
        mv      a1, s0
        call    stpcpy
        mv      a0, s1
        la      a1, environment
        tail    run_or_exit

refused:
        mv      a1, s0
        la      a2, not_root
        tail    fail_as_administrator
misused:
        la      a0, usage
        tail    fail_with_usage
