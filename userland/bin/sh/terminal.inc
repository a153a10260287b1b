# Job control. Ctrl-C goes to the terminal's foreground process group, which is:
#
#   at the prompt                 nobody, so the terminal only drops the line
#   while a pipeline runs         the pipeline's own group
#   between those, and in wait    the shell, which catches the signal and gives up the rest of the line
#
# A shell that runs a script does none of this. It shares a group with its commands, and Ctrl-C ends them all.

        .equ    NOBODY, 0

        .section .rodata
        .balign 4
on_interrupt:
        .word   note_interrupt, 0, 0, 0 # without SA_RESTART, so that the signal ends a wait

        .bss
        .balign 4
interactive:
        .zero   4                       # 1 if the commands come from a terminal
interrupted:
        .zero   4                       # 1 once Ctrl-C has struck this line
shell_pid:
        .zero   4
attributes:
        .zero   TERMIOS_SIZE
foreground:
        .zero   4
first_foreground:
        .zero   4                       # who had the terminal before this shell

        .text
# take_terminal(): sets `shell_pid` and `interactive`. Only a terminal has attributes to ask for.
take_terminal:
        enter
        call    getpid
        sw      a0, shell_pid, t0
        lw      a0, input
        if_not  a0, STDIN, 1f
        li      a1, TCGETS
        la      a2, attributes
        call    ioctl
        bnez    a0, 1f
        li      a0, 1
        sw      a0, interactive, t0
        li      a0, STDIN
        li      a1, TIOCGPGRP
        la      a2, first_foreground
        call    ioctl
        li      a0, SIGINT
        la      a1, on_interrupt
        li      a2, 0
        call    sigaction
        li      a0, 0
        li      a1, 0
        call    setpgid
1:      leave

# note_interrupt(): the handler of SIGINT
note_interrupt:
        li      t1, 1
        sw      t1, interrupted, t0
        ret

# take_foreground(): has Ctrl-C go to the shell.
take_foreground:
        lw      a0, shell_pid
        j       set_foreground

# set_foreground(a0 process group, or NOBODY)
set_foreground:
        lw      t0, interactive
        beqz    t0, 1f
        la      a2, foreground
        sw      a0, 0(a2)
        li      a0, STDIN
        li      a1, TIOCSPGRP
        tail    ioctl
1:      ret

# leave_terminal_to_parent(a0 1 in the background): in a new child, undoes take_terminal.
leave_terminal_to_parent:
        enter   s0
        mv      s0, a0
        lw      t0, interactive
        beqz    t0, 1f
        sw      zero, interactive, t0
        li      a0, SIGINT
        li      a1, SIG_DFL
        call    signal
        lw      t1, interrupted         # the shell's handler may have caught what was meant for the command
        sw      zero, interrupted, t0
        beqz    t1, 1f
        bnez    s0, 1f
        li      a0, SIGINT
        call    raise
1:      leave   s0

# exit_shell(a0 status): hands the terminal back, and does not return.
exit_shell:
        mv      s0, a0
        lw      a0, first_foreground
        call    set_foreground
        mv      a0, s0
        tail    exit
