# init: the first process. It keeps a shell running, and collects the orphans that the kernel hands to it.
# The system halts when init exits.
        .include "timps.inc"

        .section .rodata
greeting:
        .ascii  "Welcome to TIMPS, where access to memory can expire.\n"
        .asciz  "Type demo to watch that happen, or help for the commands."
shell:  .asciz  "sh"
killed: .asciz  "the shell was killed (%s); starting another"
cannot_start:
        .asciz  "cannot start the shell"
cannot_wait:
        .asciz  "cannot wait for the shell"
        .balign 4
shell_argv:
        .word   shell, 0

        .text
# main() -> does not return: exits with the shell's status
        .globl  main
main:   la      a0, greeting
        call    puts
start_shell:
        call    fork
        la      a1, cannot_start
        bltz    a0, failed
        beqz    a0, in_child
        mv      s0, a0                  # s0: the shell's pid
reap:   li      a0, 0
        call    wait_child
        mv      s1, a1
        la      a1, cannot_wait
        bltz    a0, failed
        bne     a0, s0, reap            # only an orphan
        bltz    s1, shell_killed
        mv      a0, s1
        tail    exit
shell_killed:
        neg     a0, s1
        call    strsignal
        mv      a1, a0
        la      a0, killed
        call    complain
        j       start_shell
in_child:
        la      a0, shell_argv
        lw      a1, environ
        tail    run_or_exit
failed: tail    fail_about
