# Replacing the program. The new one is this one again, which `main` sends to `executed`.

case exec_errors
        fails   ENOENT, execve, file, exec_arguments
        create  s0, file
        ok      close, s0
        fails   ENOEXEC, execve, file, exec_arguments
        fails   EACCES, execve, dot, exec_arguments

case exec_passes_on, "QEMU cannot execute RISC-V files"
        store   variable, 1
        create  s0, file
        seek    s0, 4
        ok      dup3, s0, KEPT
        ok      dup3, s0, CLOSED, O_CLOEXEC
        handle  SIGUSR1, record
        handle  SIGUSR2, SIG_IGN
        mask    SIG_SETMASK, SIGHUP
        child
        ok      execve, own_path, exec_arguments, exec_environment
        parent
        reap    CLD_EXITED, EXECUTED
        j       pass

# executed(s5 the arguments after the first) -> does not return: checks what exec_passes_on left for it
executed:
        lw      s0, 4(s5)
        word_is 0(s0), FILE_WORD
        word_is 8(s5), 0
        lw      s0, 12(s5) # the environment follows the arguments
        lbu     t0, 0(s0)
        expect  t0, 'o'
        word_is 16(s5), 0
        word_is variable, 0
        reads   KEPT, EFGH
        fails   EBADF, close, CLOSED
        ok      rt_sigaction, SIGUSR1, 0, buffer, SIGSET_SIZE
        word_is buffer, SIG_DFL
        ok      rt_sigaction, SIGUSR2, 0, buffer, SIGSET_SIZE
        word_is buffer, SIG_IGN
        ok      rt_sigprocmask, SIG_BLOCK, 0, buffer, SIGSET_SIZE
        word_is buffer, 1<<(SIGHUP-1)
        sys     exit_group, EXECUTED

        .equ    KEPT, 50                # a descriptor that stays open
        .equ    EXECUTED, 42
        .equ    FILE_WORD, 0x656c6966   # "file"

        .pushsection .rodata
        .balign 4
exec_arguments: .word own_path, exec_flag, file, 0
exec_environment: .word other, 0
own_path: .asciz "/bin/usertests"
        .popsection
