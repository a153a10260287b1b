# The executor: runs a command. A program runs in a child, by fork and execve, while the shell waits.

        .section .rodata
cannot_fork:
        .asciz  "cannot start a process"
killed: .asciz  "%s: killed by signal %u (%s)"

        .text
# execute(a0 command) -> a0 its status
execute:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        mv      s0, a0
        la      a0, builtins
        lw      a1, COMMAND_ARGV(s0)
        call    value_of_name
        beqz    a0, 1f
        mv      t1, a0
        lw      a0, COMMAND_ARGC(s0)
        addi    a1, s0, COMMAND_ARGV
        jalr    t1
        j       3f
1:      mv      a0, s0
        call    start_command
        bltz    a0, 2f
        lw      a1, COMMAND_ARGV(s0)
        call    await_command
        j       3f
2:      la      a1, cannot_fork
        call    complain_about
        li      a0, EXIT_CANNOT_RUN
3:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        addi    sp, sp, 16
        ret

# start_command(a0 command) -> a0 the pid of the child that runs it, or -errno
# Parent and child both set the child's group, since either may run first. Only the child takes the foreground:
# a late parent could undo what the new program, perhaps another shell, had done with it.
start_command:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        mv      s0, a0
        call    fork
        beqz    a0, 2f
        bltz    a0, 1f
        mv      s0, a0
        call    give_own_group
        mv      a0, s0
1:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        addi    sp, sp, 16
        ret
2:      call    getpid                  # the child, which never returns
        mv      s1, a0
        call    give_own_group
        mv      a0, s1
        call    set_foreground
        addi    a0, s0, COMMAND_ARGV
        lw      a1, environ
        tail    run_or_exit

# await_command(a0 pid, a1 the command's name) -> a0 its exit status, or 128 + the signal that killed it
await_command:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        mv      s0, a1
        call    wait_child
        bltz    a0, 1f
        mv      a0, a1
        bgez    a0, 2f
        neg     s1, a0                  # s1: the signal
        mv      a0, s1
        call    strsignal
        mv      a3, a0
        la      a0, killed
        mv      a1, s0
        mv      a2, s1
        call    complain
        addi    a0, s1, EXIT_SIGNAL_BASE
        j       2f
1:      mv      a1, s0
        call    complain_about
        li      a0, EXIT_FAILURE
2:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret
