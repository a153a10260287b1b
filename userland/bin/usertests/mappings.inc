# Mappings of files.

case mapping_shows_file
        create  s0, file
        let     s1, mmap2, 0, PAGE_SIZE, PROT_READ, MAP_PRIVATE, s0
        ok      close, s0
        ok      unlinkat, AT_FDCWD, file
        word_is 4(s1), EFGH
        word_is LETTERS(s1), 0

case mapping_at_offset
        create  s0, file
        seek    s0, PAGE_SIZE
        ok      write, s0, letters+8, 4
        let     s1, mmap2, 0, PAGE_SIZE, PROT_READ, MAP_SHARED, s0, 1
        word_is 0(s1), IJKL

case read_sees_shared_store
        call    map_file
        poke    s1, 7
        seek    s0, 0
        reads   s0, 7

case shared_load_sees_write
        call    map_file
        word_is 0(s1), ABCD
        seek    s0, 0
        ok      write, s0, letters+4, 4
        word_is 0(s1), EFGH

case store_outlasts_mapping
        call    map_file
        child
        poke    s1, 7
        parent
        reap
        ok      munmap, s1, 2*PAGE_SIZE
        ok      close, s0
        open    s0, file
        reads   s0, 7

case private_store_stays_private
        call    map_file
        let     s2, mmap2, 0, PAGE_SIZE, READ_WRITE, MAP_PRIVATE, s0
        poke    s2, 7
        word_is 4(s2), EFGH
        word_is 0(s1), ABCD
        seek    s0, 0
        reads   s0, ABCD

case write_from_own_mapping
        call    map_file
        gives   4, write, s0, s1, 4
        word_is LETTERS(s1), ABCD

case bus_error_past_end
        call    map_file
        li      t0, PAGE_SIZE
        add     s2, s1, t0
        faults  SIGBUS, BUS_ADRERR, lw t0, 0(s2)
        ok      ftruncate64, s0, 2*PAGE_SIZE
        word_is 0(s2), 0

case bus_error_after_truncation
        call    map_file
        word_is 0(s1), ABCD
        ok      ftruncate64, s0, 4
        word_is 4(s1), 0
        ok      ftruncate64, s0, 0
        faults  SIGBUS, BUS_ADRERR, lw t0, 0(s1)

case mapping_needs_rights
        create  s0, file
        open    s0, file, O_RDONLY
        fails   EACCES, mmap2, 0, PAGE_SIZE, READ_WRITE, MAP_SHARED, s0
        let     s1, mmap2, 0, PAGE_SIZE, PROT_READ, MAP_SHARED, s0
        fails   EACCES, mprotect, s1, PAGE_SIZE, READ_WRITE
        open    s0, file, O_WRONLY
        fails   EACCES, mmap2, 0, PAGE_SIZE, PROT_READ, MAP_PRIVATE, s0

case mapping_needs_file
        pipe
        fails   ENODEV, mmap2, 0, PAGE_SIZE, PROT_READ, MAP_PRIVATE, s0
        fails   EBADF, mmap2, 0, PAGE_SIZE, PROT_READ, MAP_PRIVATE, CLOSED

case private_page_sees_write
        create  s0, file
        let     s1, mmap2, 0, PAGE_SIZE, READ_WRITE, MAP_PRIVATE, s0
        word_is 0(s1), ABCD
        seek    s0, 0
        ok      write, s0, letters+4, 4
        word_is 0(s1), EFGH

case read_into_own_mapping
        call    map_file
        seek    s0, 8
        gives   4, read, s0, s1, 4
        seek    s0, 0
        reads   s0, IJKL

case store_past_end_is_not_kept
        call    map_file
        sw      s1, 100(s1)
        ok      munmap, s1, 2*PAGE_SIZE
        status_is file, LENGTH, LETTERS

case large_shared_file
        open    s0, file, O_RDWR|O_CREAT
        ok      ftruncate64, s0, 100*PAGE_SIZE
        let     s1, mmap2, 0, 100*PAGE_SIZE, READ_WRITE, MAP_SHARED, s0
        li      s2, 100
        li      t0, PAGE_SIZE
1:      poke    s1, s2
        add     s1, s1, t0
        addi    s2, s2, -1
        bnez    s2, 1b
        li      s2, 100
2:      gives   PAGE_SIZE, read, s0, buffer, PAGE_SIZE
        word_is buffer, s2
        addi    s2, s2, -1
        bnez    s2, 2b
