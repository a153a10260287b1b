# Fork, exit and wait.

case exit_status
        child
        sys     exit, 0x1234
        parent
        reap    CLD_EXITED, 0x34
        word_is info+SIGINFO_PID, s3

case parent_pid
        let     s0, getpid
        child
        gives   s0, getppid
        gives   0, sched_yield
        parent
        reap

case child_writes_own_copy
        store   variable, 1
        child
        word_is variable, 1
        store   variable, 2
        parent
        reap
        word_is variable, 1

case parent_writes_own_copy
        pipe
        store   variable, 1
        child
        reads   s0, ABCD
        word_is variable, 1
        parent
        store   variable, 2
        ok      write, s1, letters, 4
        reap

case kernel_writes_own_copy
        create  s0, file
        seek    s0, 0
        store   buffer, 1
        child
        reads   s0, ABCD
        parent
        reap
        word_is buffer, 1

case fork_shares_offset
        create  s0, file
        child
        seek    s0, 4
        ok      close, s0
        parent
        reap
        reads   s0, EFGH

case fork_copies_directory
        folder  dir
        child
        ok      chdir, dir
        parent
        reap
        open    s0, dir, O_RDONLY

case many_children
        li      s0, 20
1:      child
        sys     exit_group, s0
        parent
        addi    s0, s0, -1
        bnez    s0, 1b
2:      sys     waitid, P_ALL, 0, info, WEXITED
        bnez    a0, 3f
        lw      t0, info+SIGINFO_STATUS
        add     s0, s0, t0
        j       2b
3:      expect  a0, -ECHILD
        expect  s0, 20*21/2

case wait_errors
        fails   ECHILD, waitid, P_ALL, 0, info, WEXITED
        fails   ECHILD, waitid, P_PID, NOBODY, info, WEXITED
        fails   EINVAL, waitid, P_ALL, 0, info, 0
        fails   EINVAL, waitid, INVALID, 0, info, WEXITED

case wait_without_hanging
        child
        j       hang
        parent
        store   info+SIGINFO_PID, 1
        gives   0, waitid, P_PID, s3, info, WEXITED|WNOHANG
        word_is info+SIGINFO_PID, 0
        ok      kill, s3, SIGKILL
        reap    CLD_KILLED, SIGKILL

case zombie_stays_until_reaped
        child
        parent
        reap    CLD_EXITED, 0, WEXITED|WNOWAIT
        gives   0, kill, s3, 0
        reap
        fails   ESRCH, kill, s3, 0

case orphan_is_adopted
        pipe
        child
        let     s2, getpid
        child   7
1:      nap
        sys     getppid
        beq     a0, s2, 1b
        ok      write, s1, letters, 4
        parent  7
        parent
        reap
        ok      close, s1
        reads   s0, ABCD
        gives   0, read, s0, buffer, 1
        fails   ECHILD, waitid, P_ALL, 0, info, WEXITED

case stop_and_continue
        child
        j       hang
        parent
        ok      kill, s3, SIGSTOP
        reap    CLD_STOPPED, SIGSTOP, WSTOPPED
        ok      kill, s3, SIGCONT
        reap    CLD_CONTINUED, SIGCONT, WCONTINUED
        ok      kill, s3, SIGTERM
        reap    CLD_KILLED, SIGTERM

case kill_while_stopped
        child
        raise   SIGSTOP
        parent
        reap    CLD_STOPPED, SIGSTOP, WSTOPPED
        ok      kill, s3, SIGKILL
        reap    CLD_KILLED, SIGKILL

case spinner_is_preempted
        pipe
        child
        ok      write, s1, letters, 4
1:      j       1b
        parent
        reads   s0, ABCD
        ok      kill, s3, SIGKILL
        reap    CLD_KILLED, SIGKILL
