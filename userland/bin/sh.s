# sh: the shell. Each line passes through the stages below, which have a file each.
#
#   reader -> a line -> tokeniser -> tokens -> parser -> a command -> executor -> a built-in, or a child process
        .include "timps.inc"

        .equ    LINE_MAX, 1023          # bytes, without the newline

        .include "sh/terminal.inc"
        .include "sh/reader.inc"
        .include "sh/tokeniser.inc"
        .include "sh/parser.inc"
        .include "sh/executor.inc"
        .include "sh/builtins.inc"

        .section .rodata
usage:  .asciz  "sh (it takes no arguments, and reads commands from its input)"

        .text
# main(a0 argc) -> does not return: exits with status 0 at the end of the input
        .globl  main
main:   li      t0, 1
        bgt     a0, t0, 3f
        call    detect_terminal
1:      call    next_line
        beqz    a0, 2f
        call    start_tokens
        call    parse_command
        beqz    a0, 1b
        call    execute
        j       1b
2:      li      a0, 0
        tail    exit
3:      la      a0, usage
        tail    fail_with_usage
