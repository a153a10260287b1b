# Job control. Ctrl-C kills the terminal's foreground process group, so each command gets a group of its own, and the
# shell is never in the foreground itself.

        .equ    NOBODY, 0

        .bss
        .balign 4
interactive:
        .zero   4                       # 1 if the input is a terminal
attributes:
        .zero   TERMIOS_SIZE
foreground:
        .zero   4

        .text
# detect_terminal(): sets `interactive`. Only a terminal has attributes to ask for.
detect_terminal:
        li      a0, STDIN
        li      a1, TCGETS
        la      a2, attributes
        li      a7, SYS_ioctl
        ecall
        seqz    a0, a0
        sw      a0, interactive, t0
        ret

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

# give_own_group(a0 pid): makes that process the leader of a new group.
give_own_group:
        lw      t0, interactive
        beqz    t0, 1f
        mv      a1, a0
        tail    setpgid
1:      ret
