# date: prints the current tick.

        .section .rodata
usage:  .asciz  "date"
format: .asciz  "%u\n"

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   li      t0, 1
        bgt     a0, t0, misused
        call    now
        mv      a1, a0
        la      a0, format
        call    printf
        call    check_output
        li      a0, 0
        tail    exit
misused:
        la      a0, usage
        tail    fail_with_usage
