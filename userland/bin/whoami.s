# whoami: prints the subject of this process.
        .include "timps.inc"

        .section .rodata
usage:  .asciz  "whoami"

        .bss
name:   .zero   NAME_MAX + 1

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   li      t0, 1
        bgt     a0, t0, misused
        la      a0, name
        li      a1, NAME_MAX + 1
        call    whoami
        la      a0, name
        call    puts
        call    check_output
        li      a0, 0
        tail    exit
misused:
        la      a0, usage
        tail    fail_with_usage
