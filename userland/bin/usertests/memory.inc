# The stack, the break and anonymous mappings.

case stack_grows
        li      s0, 256
        li      t0, PAGE_SIZE
1:      sub     sp, sp, t0
        poke    sp, s0
        addi    s0, s0, -1
        bnez    s0, 1b
2:      addi    s0, s0, 1
        word_is 0(sp), s0
        add     sp, sp, t0
        li      t1, 256
        bne     s0, t1, 2b

case stack_has_guard
        call    announce_fault
        child
        li      t0, 16*PAGE_SIZE
1:      sub     sp, sp, t0
        sw      zero, 0(sp)
        j       1b
        parent
        gives   0, waitid, P_PID, s3, info, WEXITED
        word_is info+SIGINFO_STATUS, SIGSEGV

case code_is_read_only
        la      s0, main
        faults  SIGSEGV, SEGV_ACCERR, sw zero, 0(s0)

case break_moves
        let     s0, brk, 0
        li      t0, 3*PAGE_SIZE
        add     s1, s0, t0
        gives   s1, brk, s1
        addi    s2, s1, -4
        poke    s2, 7
        gives   s0, brk, s0
        gives   s1, brk, s1
        word_is 0(s2), 0

case break_refuses
        let     s0, brk, 0
        gives   s0, brk, UNMAPPED

case anonymous_is_zeroed
        map     s0, 1
        word_is 0(s0), 0
        poke    s0, 7
        gives   s0, mmap2, s0, PAGE_SIZE, READ_WRITE, ANONYMOUS|MAP_FIXED, -1
        word_is 0(s0), 0

case anonymous_shared
        map     s0, 1, MAP_SHARED
        child
        poke    s0, 7
        parent
        reap
        word_is 0(s0), 7

case fixed_without_replacing, "QEMU 7.2 ignores MAP_FIXED_NOREPLACE"
        map     s0, 1
        fails   EEXIST, mmap2, s0, PAGE_SIZE, READ_WRITE, ANONYMOUS|MAP_FIXED_NOREPLACE, -1

case unmap_middle
        call    three_pages
        gives   0, munmap, s1, PAGE_SIZE
        faults  SIGSEGV, SEGV_MAPERR, lw t0, 0(s1)
        word_is 0(s0), s0
        word_is 0(s2), s2

case protect_over_hole, "QEMU 7.2 lets mprotect pass over a hole"
        call    three_pages
        ok      munmap, s1, PAGE_SIZE
        fails   ENOMEM, mprotect, s0, 3*PAGE_SIZE, PROT_READ

case protect_middle
        call    three_pages
        gives   0, mprotect, s1, PAGE_SIZE, PROT_READ
        faults  SIGSEGV, SEGV_ACCERR, sw zero, 0(s1)
        word_is 0(s1), s1
        poke    s0, 7
        poke    s2, 7

case protect_keeps_contents
        call    three_pages
        gives   0, mprotect, s1, PAGE_SIZE, PROT_NONE
        faults  SIGSEGV, SEGV_ACCERR, lw t0, 0(s1)
        gives   0, mprotect, s0, 3*PAGE_SIZE, READ_WRITE
        word_is 0(s1), s1

case protect_keeps_copy_on_write
        call    three_pages
        child
        ok      mprotect, s0, PAGE_SIZE, PROT_READ
        ok      mprotect, s0, PAGE_SIZE, READ_WRITE
        poke    s0, 7
        parent
        reap
        word_is 0(s0), s0

case mapping_errors
        map     s0, 1
        addi    s1, s0, 1
        fails   EINVAL, mmap2, 0, 0, PROT_READ, ANONYMOUS, -1
        fails   EINVAL, mmap2, 0, PAGE_SIZE, PROT_READ, MAP_ANONYMOUS, -1
        fails   EINVAL, mmap2, s1, PAGE_SIZE, PROT_READ, ANONYMOUS|MAP_FIXED, -1
        fails   EINVAL, munmap, s1, PAGE_SIZE
        fails   EINVAL, munmap, s0, 0
        fails   EINVAL, mprotect, s1, PAGE_SIZE, PROT_READ

case many_pages_survive_fork
        map     s0, 300
        li      s2, PAGE_SIZE
        li      t0, 300*PAGE_SIZE
        add     s4, s0, t0
        mv      s1, s0
1:      poke    s1, s1
        add     s1, s1, s2
        bne     s1, s4, 1b
        child
        call    2f
        parent
        reap
2:      word_is 0(s0), s0
        poke    s0, 0
        add     s0, s0, s2
        bne     s0, s4, 2b
