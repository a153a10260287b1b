# dmesg: prints the newest lines of the kernel's log. Only root sees those of other subjects.
        .include "timps.inc"

        .section .rodata
usage:  .asciz  "dmesg"

        .bss
lines:  .zero   LOG_SIZE

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   li      t0, 1
        bgt     a0, t0, misused
        la      a0, lines
        li      a1, LOG_SIZE
        call    read_log
        mv      a2, a0
        li      a0, STDOUT
        la      a1, lines
        call    write_all
        call    check_output
        li      a0, 0
        tail    exit
misused:
        la      a0, usage
        tail    fail_with_usage
