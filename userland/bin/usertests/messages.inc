# Messages and loans. The server takes the name of the scratch folder, which no other run has.

case call_needs_server, "uses TIMPS's own calls"
        fails   ECONNREFUSED, call, scratch, buffer
        gives   0, listen, scratch
        child
        fails   EADDRINUSE, listen, scratch
        parent
        reap

case call_and_reply, "uses TIMPS's own calls"
        ok      listen, scratch
        child
        store   buffer+MESSAGE_LENGTH, 4
        store   buffer+MESSAGE_DATA, ABCD
        ok      call, scratch, buffer
        word_is buffer+MESSAGE_DATA, EFGH
        parent
        ok      receive, buffer
        word_is buffer+MESSAGE_DATA, ABCD
        store   buffer+MESSAGE_DATA, EFGH
        ok      reply, buffer
        fails   ESRCH, reply, buffer
        reap

case loan_expires, "uses TIMPS's own calls"
        ok      listen, scratch
        let     s2, now
        addi    s2, s2, 3
        child
        ok      call, scratch, buffer
        lw      s1, buffer+MESSAGE_ADDRESS
        word_is 0(s1), 7
        gives   s2, expiry, s1
        ok      sleep_until, s2
        faults  SIGSEGV, SEGV_EXPIRED, lw t0, 0(s1)
        parent
        map     s0, 1, MAP_SHARED
        poke    s0, 7
        ok      receive, buffer
        store   buffer+MESSAGE_ADDRESS, s0
        store   buffer+MESSAGE_PAGES, 1
        store   buffer+MESSAGE_MODES, MODE_R
        store   buffer+MESSAGE_UNTIL, s2
        ok      reply, buffer
        reap
        word_is 0(s0), 7
