# Wild pointers, which must give EFAULT and harm nothing.

case wild_buffers
        create  s0, file
        seek    s0, 0
        .irp    wild, UNMAPPED, TOP_PAGE
        fails   EFAULT, read, s0, \wild, 4
        fails   EFAULT, write, s0, \wild, 4
        fails   EFAULT, writev, s0, \wild, 1
        .endr
        fails   EFAULT, writev, s0, wild_vector, 1
        reads   s0, ABCD

case wild_paths
        fails   EFAULT, openat, AT_FDCWD, UNMAPPED
        fails   EFAULT, mkdirat, AT_FDCWD, TOP_PAGE
        fails   EFAULT, unlinkat, AT_FDCWD, UNMAPPED
        fails   EFAULT, chdir, UNMAPPED
        fails   EFAULT, execve, UNMAPPED

case wild_records
        fails   EFAULT, pipe2, UNMAPPED
        fails   EFAULT, getcwd, UNMAPPED, PATH_MAX
        fails   EFAULT, statx, AT_FDCWD, dot, 0, STATX_BASIC_STATS, UNMAPPED
        fails   EFAULT, clock_gettime64, CLOCK_MONOTONIC, UNMAPPED
        fails   EFAULT, rt_sigaction, SIGUSR1, UNMAPPED, 0, SIGSET_SIZE
        fails   EFAULT, rt_sigprocmask, SIG_BLOCK, UNMAPPED, 0, SIGSET_SIZE
        fails   EFAULT, futex_time64, UNMAPPED, FUTEX_WAIT

case read_into_constant
        pipe
        ok      write, s1, letters+4, 4
        fails   EFAULT, read, s0, letters, 4
        word_is letters, ABCD
        reads   s0, EFGH

case path_runs_off_page
        call    three_pages
        ok      munmap, s1, PAGE_SIZE
        addi    s2, s1, -4
        poke    s2, ABCD
        fails   EFAULT, openat, AT_FDCWD, s2
