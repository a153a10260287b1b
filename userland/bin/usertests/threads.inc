# Threads and futexes.

case thread_shares_memory
        thread  1f
        call    join
        word_is variable, 7
        j       pass
1:      store   variable, 7
        sys     exit

case thread_identity
        let     s0, getpid
        gives   s0, gettid
        thread  1f
        call    join
        word_is variable, s3
        j       pass
1:      gives   s0, getpid
        expect  tp, thread_storage
        expect  sp, thread_stack_top
        let     s1, gettid
        store   variable, s1
        sys     exit

case thread_shares_descriptors
        create  s0, file
        thread  1f
        call    join
        fails   EBADF, close, s0
        j       pass
1:      ok      close, s0
        sys     exit

case exit_group_ends_threads
        child
        thread  1f
        j       hang
1:      sys     exit_group, 5
        parent
        reap    CLD_EXITED, 5

case thread_outlives_first
        pipe
        child
        thread  1f
        sys     exit
1:      nap
        ok      write, s1, letters, 4
        parent
        ok      close, s1
        reads   s0, ABCD
        reap

case clone_errors
        fails   EINVAL, clone, CLONE_THREAD
        fails   EINVAL, clone, CLONE_SIGHAND

case futex_compares
        fails   EAGAIN, futex_time64, variable, FUTEX_WAIT, 1
        gives   0, futex_time64, variable, FUTEX_WAKE, 1
        fails   EINVAL, futex_time64, variable+1, FUTEX_WAIT, 0

case futex_times_out
        fails   ETIMEDOUT, futex_time64, variable, FUTEX_WAIT, 0, moment

case futex_wakes_thread
        thread  2f
1:      sys     sched_yield
        ok      futex_time64, variable, FUTEX_WAKE|FUTEX_PRIVATE_FLAG, 9
        beqz    a0, 1b
        expect  a0, 1
        call    join
        j       pass
2:      gives   0, futex_time64, variable, FUTEX_WAIT|FUTEX_PRIVATE_FLAG, 0
        sys     exit

case futex_wakes_process
        map     s0, 1, MAP_SHARED
        child
        gives   0, futex_time64, s0, FUTEX_WAIT, 0
        parent
1:      nap
        ok      futex_time64, s0, FUTEX_WAKE, 1
        beqz    a0, 1b
        reap

case fork_copies_one_thread
        thread  1f
        child
        store   variable, 0
        nap
        word_is variable, 0
        parent
        reap
        j       pass
1:      store   variable, 1
        sys     sched_yield
        j       1b

case signal_finds_unblocked_thread
        handle  SIGUSR1, 2f
        thread  1f
        mask    SIG_BLOCK, SIGUSR1
        raise   SIGUSR1
        call    join
        word_is variable, thread_storage
        j       pass
1:      nap
        lw      t0, variable
        beqz    t0, 1b
        sys     exit
2:      sw      tp, variable, t0
        ret

case futex_is_interrupted
        handle  SIGUSR1, record
        let     s2, getpid
        child
        j       pester
        parent
        fails   EINTR, futex_time64, variable, FUTEX_WAIT, 0
        ok      kill, s3, SIGKILL
