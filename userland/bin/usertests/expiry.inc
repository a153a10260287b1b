# Our calls for time, labels and grants. They need root, and add the subject `usertests`.

case sleep_until_tick, "uses TIMPS's own calls"
        let     s0, now
        addi    s0, s0, 2
        ok      sleep_until, s0
        gives   s0, now
        ok      sleep_until, 0
        gives   s0, now

case labels, "uses TIMPS's own calls"
        create  s0, file
        fails   ENODATA, get_label, file, buffer
        ok      linkat, AT_FDCWD, file, AT_FDCWD, other
        gives   0, set_label, file, 3, 9
        gives   0, get_label, other, buffer
        word_is buffer+INTERVAL_START, 3
        word_is buffer+INTERVAL_END, 9

case only_root_administers, "uses TIMPS's own calls"
        call    open_briefly
        fails   EPERM, set_label, file, 0, FOREVER
        fails   EACCES, openat, AT_FDCWD, file, O_RDWR
        gives   9, whoami, buffer, 100

case descriptor_expires, "uses TIMPS's own calls"
        call    open_briefly
        reads   s0, ABCD
        ok      sleep_until, s2
        fails   ETIME, read, s0, buffer, 4
        fails   EACCES, openat, AT_FDCWD, file, O_RDONLY

case expiry_is_caught, "uses TIMPS's own calls"
        call    open_briefly
        let     s1, mmap2, 0, PAGE_SIZE, PROT_READ, MAP_SHARED, s0
        gives   s2, expiry, s1
        gives   0, expiry, buffer
        word_is 0(s1), ABCD
        ok      sleep_until, s2
        faults  SIGSEGV, SEGV_EXPIRED, lw t0, 0(s1)
        fails   EFAULT, expiry, s1
        j       pass

# open_briefly() -> s0 descriptor, s2 tick: becomes a subject that may read `file` until that tick, and opens it
open_briefly:
        create  s0, file
        let     s2, now
        addi    s2, s2, 3
        ok      set_subject, tester, 0, FOREVER
        ok      set_label, file, 0, s2
        ok      set_grant, tester, file, MODE_R, REL_WITHIN, REL_WITHIN, REL_ANY
        ok      become, tester
        open    s0, file, O_RDONLY
        ret
