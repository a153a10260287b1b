# Handlers, masks, and calls that a signal interrupts.

case handler_learns_sender
        handle  SIGUSR1, record
        raise   SIGUSR1
        word_is caught_signal, SIGUSR1
        word_is caught_code, SI_USER
        word_is caught_detail, s2

case ignored_signals
        handle  SIGTERM, SIG_IGN
        raise   SIGTERM
        raise   SIGCHLD
        raise   SIGWINCH

case blocked_signals_merge
        handle  SIGUSR1, record
        mask    SIG_BLOCK, SIGUSR1
        raise   SIGUSR1
        raise   SIGUSR1
        word_is caught_count, 0
        mask    SIG_UNBLOCK, SIGUSR1
        word_is caught_count, 1

case old_action_and_mask
        handle  SIGUSR1, record
        gives   0, rt_sigaction, SIGUSR1, 0, buffer, SIGSET_SIZE
        word_is buffer+SIGACTION_HANDLER, record
        mask    SIG_SETMASK, SIGUSR2
        gives   0, rt_sigprocmask, SIG_BLOCK, 0, buffer, SIGSET_SIZE
        word_is buffer, 1<<(SIGUSR2-1)

case handler_blocks_own_signal
        mask    SIG_SETMASK, SIGHUP
        handle  SIGUSR1, 1f
        raise   SIGUSR1
        word_is buffer, (1<<(SIGUSR1-1))|(1<<(SIGHUP-1))
        call    1f
        word_is buffer, 1<<(SIGHUP-1)
        j       pass
1:      ok      rt_sigprocmask, SIG_BLOCK, 0, buffer, SIGSET_SIZE
        ret

case handler_resets
        child
        handle  SIGUSR1, record, SA_RESETHAND
        raise   SIGUSR1
        word_is caught_count, 1
        raise   SIGUSR1
        parent
        reap    CLD_KILLED, SIGUSR1

case context_is_restored
        handle  SIGUSR1, 1f
        li      s0, 5
        li      s1, 6
        raise   SIGUSR1
        expect  s0, 5
        expect  s1, 7
        j       pass
1:      word_is CONTEXT_PC+4*9(a2), 6
        li      s0, 7
        sw      s0, CONTEXT_PC+4*9(a2) # s1 is x9
        ret

case fault_gives_address
        faults  SIGSEGV, SEGV_MAPERR, lw t0, UNMAPPED(zero)
        word_is caught_detail, UNMAPPED

case illegal_instruction
        handle  SIGILL, skip_instruction
        unimp
        word_is caught_signal, SIGILL

case kill_cannot_be_refused
        fails   EINVAL, rt_sigaction, SIGKILL, action, 0, SIGSET_SIZE
        fails   EINVAL, rt_sigaction, SIGSTOP, action, 0, SIGSET_SIZE
        child
        mask    SIG_BLOCK, SIGKILL
        raise   SIGKILL
        parent
        reap    CLD_KILLED, SIGKILL

case signal_errors
        let     s0, getpid
        fails   EINVAL, kill, s0, INVALID
        fails   ESRCH, kill, NOBODY, 0
        fails   EINVAL, rt_sigaction, INVALID, action, 0, SIGSET_SIZE
        fails   EINVAL, rt_sigaction, SIGUSR1, action, 0, 4
        fails   EINVAL, rt_sigprocmask, INVALID, signal_set, 0, SIGSET_SIZE

case fork_drops_pending
        handle  SIGUSR1, record
        mask    SIG_BLOCK, SIGUSR1
        raise   SIGUSR1
        child
        mask    SIG_UNBLOCK, SIGUSR1
        word_is caught_count, 0
        raise   SIGUSR1
        word_is caught_count, 1
        parent
        reap

case read_is_interrupted
        pipe
        handle  SIGUSR1, record
        let     s2, getpid
        child
        j       pester
        parent
        fails   EINTR, read, s0, buffer, 1
        ok      kill, s3, SIGKILL

case read_is_restarted
        pipe
        handle  SIGUSR1, record, SA_RESTART
        let     s2, getpid
        child
        nap
        ok      kill, s2, SIGUSR1
        nap
        ok      write, s1, letters, 4
        parent
        reads   s0, ABCD
        reap
        word_is caught_count, 1

case child_end_is_signalled
        handle  SIGCHLD, record, SA_RESTART
        child
        parent
        reap
        word_is caught_code, CLD_EXITED
        word_is caught_detail, s3

case ignored_children_leave_no_zombie
        handle  SIGCHLD, SIG_IGN
        child
        parent
        fails   ECHILD, waitid, P_ALL, 0, info, WEXITED

case wait_is_interrupted
        handle  SIGUSR1, record
        let     s2, getpid
        child
        j       pester
        parent
        fails   EINTR, waitid, P_PID, s3, info, WEXITED
        ok      kill, s3, SIGKILL

case interrupted_write_counts
        pipe
        map     s0, 50
        handle  SIGUSR1, record, SA_RESTART
        let     s2, getpid
        child
        j       pester
        parent
        let     s2, write, s1, s0, 50*PAGE_SIZE
        check   bltu, s2, 50*PAGE_SIZE, "the write is short"
        ok      kill, s3, SIGKILL

case ignoring_drops_pending
        mask    SIG_BLOCK, SIGUSR1
        raise   SIGUSR1
        handle  SIGUSR1, SIG_IGN
        handle  SIGUSR1, record
        mask    SIG_UNBLOCK, SIGUSR1
        word_is caught_count, 0

case handler_mends_fault
        map     s0, 1, MAP_PRIVATE, PROT_READ
        handle  SIGSEGV, 1f
        poke    s0, 7
        word_is 0(s0), 7
        j       pass
1:      lw      s1, SIGINFO_ADDRESS(a1)
        ok      mprotect, s1, PAGE_SIZE, READ_WRITE
        ret

case blocked_fault_kills
        call    announce_fault
        child
        handle  SIGSEGV, skip_instruction
        mask    SIG_BLOCK, SIGSEGV
        lw      t0, UNMAPPED(zero)
        parent
        gives   0, waitid, P_PID, s3, info, WEXITED
        word_is info+SIGINFO_STATUS, SIGSEGV

case kill_reaches_group
        child
        gives   0, setpgid, 0, 0
        handle  SIGUSR1, SIG_DFL
        child   7
        j       hang
        parent  7
        handle  SIGUSR1, record
        gives   0, kill, 0, SIGUSR1
        reap    CLD_KILLED, SIGUSR1
        word_is caught_count, 1
        parent
        reap
