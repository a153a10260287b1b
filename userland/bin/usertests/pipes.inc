# Pipes.

case pipe_keeps_order
        pipe
        gives   4, write, s1, letters+8, 4
        gives   4, write, s1, letters, 4
        reads   s0, IJKL
        gives   4, read, s0, buffer, 100
        word_is buffer, ABCD

case pipe_ends_with_last_writer
        pipe    O_NONBLOCK
        let     s2, dup, s1
        ok      close, s1
        fails   EAGAIN, read, s0, buffer, 1
        ok      write, s2, letters, 4
        ok      close, s2
        reads   s0, ABCD
        gives   0, read, s0, buffer, 1

case pipe_wakes_reader
        pipe
        child
        nap
        ok      write, s1, letters, 4
        nap
        parent
        ok      close, s1
        reads   s0, ABCD
        gives   0, read, s0, buffer, 1
        reap

case broken_pipe_kills
        pipe
        ok      close, s0
        child
        handle  SIGPIPE, SIG_DFL
        sys     write, s1, letters, 1
        parent
        reap    CLD_KILLED, SIGPIPE

case broken_pipe_caught
        pipe
        ok      close, s0
        handle  SIGPIPE, record
        fails   EPIPE, write, s1, letters, 1
        word_is caught_signal, SIGPIPE

case pipe_fills
        pipe    O_NONBLOCK
1:      sys     write, s1, buffer, PAGE_SIZE
        bgtz    a0, 1b
        expect  a0, -EAGAIN
        gives   PAGE_SIZE, read, s0, buffer, PAGE_SIZE
        gives   PAGE_SIZE, write, s1, buffer, PAGE_SIZE

case pipe_blocks_long_write
        pipe
        child
        map     s2, 50
        gives   50*PAGE_SIZE, write, s1, s2, 50*PAGE_SIZE
        parent
        ok      close, s1
        li      s2, 0
1:      ok      read, s0, buffer, 3001
        add     s2, s2, a0
        bnez    a0, 1b
        expect  s2, 50*PAGE_SIZE
        reap

case pipe_errors
        pipe
        fails   EBADF, write, s0, letters, 1
        fails   EBADF, read, s1, buffer, 1
        fails   ESPIPE, llseek, s0, 0, 0, position, SEEK_SET
        fails   EINVAL, pipe2, buffer, 1
        gives   0, read, s0, buffer, 0

case writer_wakes_when_reader_goes
        pipe
        handle  SIGPIPE, SIG_IGN
        child
        ok      close, s0
1:      sys     write, s1, buffer, PAGE_SIZE
        bgtz    a0, 1b
        expect  a0, -EPIPE
        parent
        nap
        ok      close, s0
        reap

case dup3_closes_writer
        pipe
        gives   s1, dup3, s0, s1
        gives   0, read, s0, buffer, 1
