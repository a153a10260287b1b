# Linux's clocks and sleeps.

case sleep_moves_clock
        gives   0, clock_gettime64, CLOCK_MONOTONIC, buffer
        gives   0, clock_nanosleep_time64, CLOCK_MONOTONIC, 0, moment
        gives   0, clock_gettime64, CLOCK_MONOTONIC, info
        lw      s0, buffer
        lw      s1, info
        bne     s0, s1, 1f # the seconds decide, or else the nanoseconds
        lw      s0, buffer+8
        lw      s1, info+8
1:      sltu    t0, s0, s1
        expect  t0, 1

case sleep_until_past
        gives   0, clock_gettime64, CLOCK_REALTIME, buffer
        gives   0, clock_nanosleep_time64, CLOCK_REALTIME, TIMER_ABSTIME, buffer

case sleep_is_never_restarted
        handle  SIGUSR1, record, SA_RESTART
        let     s2, getpid
        child
        j       pester
        parent
        fails   EINTR, clock_nanosleep_time64, CLOCK_MONOTONIC, 0, a_minute
        ok      kill, s3, SIGKILL

case clock_errors
        fails   EINVAL, clock_gettime64, INVALID, buffer
        fails   EINVAL, clock_nanosleep_time64, INVALID, 0, moment
        fails   EINVAL, clock_nanosleep_time64, CLOCK_MONOTONIC, 0, bad_time
