# library [FOLDER]: the paper's digital library, as a server in user mode. It lends the files of FOLDER by message.
# It keeps no record of its loans and never recalls one: each expires in the borrower's own page table.
        .include "timps.inc"
        .include "library/protocol.inc"
        .include "library/shelf.inc"

        .equ    PAGE_SHIFT, 12
        .equ    MOST_BYTES, 1024 * PAGE_SIZE    # in one loan

        .section .rodata
usage:  .asciz  "library [FOLDER]"
usual_folder:
        .asciz  "/library"
cannot_start:
        .asciz  "cannot start"
opened: .asciz  "The library is open, as process %u. Type borrow for its titles.\n"

        .bss
        .balign 4
ends:   .zero   8                       # of a pipe: to read, and to write

        .text
# main(a0 argc, a1 argv) -> does not return: exits once a child, which stays behind as the server, is listening
        .globl  main
main:   li      t0, 2
        bgt     a0, t0, misused
        lw      s0, 4(a1)               # s0: the folder, or 0
        mv      a0, s0
        bnez    s0, 1f
        la      a0, usual_folder
1:      li      a1, O_RDONLY | O_DIRECTORY
        call    open
        sw      a0, shelf, t0
        beqz    s0, 2f                  # the usual folder need not exist
        mv      a1, s0
        bltz    a0, failed
2:      la      a0, ends
        call    pipe
        bltz    a0, not_started
        call    fork
        bltz    a0, not_started
        beqz    a0, start_server
        mv      s0, a0                  # s0: the server's pid
        lw      a0, ends + 4
        call    close
        li      t0, -EPIPE              # stays if the child ends without a word
        sw      t0, message, t1
        lw      a0, ends
        la      a1, message
        li      a2, 4
        call    read
        lw      a0, message
        bltz    a0, not_started
        la      a0, opened
        mv      a1, s0
        call    printf
        li      a0, 0
        tail    exit
not_started:
        la      a1, cannot_start
failed: tail    fail_about
misused:
        la      a0, usage
        tail    fail_with_usage

# start_server(): takes the name, tells the parent how that went, and serves.
start_server:
        li      a0, 0
        li      a1, 0
        call    setpgid                 # out of the reach of Ctrl-C
        la      a0, service
        call    listen
        mv      s1, a0
        la      s0, message             # s0: the message, from here on
        sw      a0, 0(s0)
        lw      a0, ends + 4
        mv      a1, s0
        li      a2, 4
        call    write
        .irp    descriptor, STDIN, STDOUT, STDERR
        li      a0, \descriptor
        call    close
        .endr
        beqz    s1, serve
        li      a0, EXIT_FAILURE
        tail    exit

# serve(): answers requests for ever. Nothing in a request is trusted.
serve:  mv      a0, s0
        call    receive
        bltz    a0, serve
        lw      a0, MESSAGE_ADDRESS(s0) # pages lent to the library would pile up in its address space
        lw      a1, MESSAGE_PAGES(s0)
        slli    a1, a1, PAGE_SHIFT
        beqz    a1, 1f
        call    munmap
1:      sb      zero, MESSAGE_SIZE - 1(s0)      # the title ends, whatever was sent
        li      t0, MESSAGE_DATA_SIZE
        sw      t0, MESSAGE_LENGTH(s0)
        lw      t0, KIND(s0)
        li      t1, ASK_TITLE
        beq     t0, t1, give_title
        li      t1, ASK_LOAN
        beq     t0, t1, give_loan
        li      a0, -EINVAL
answer: sw      a0, STATUS(s0)          # with no loan
        sw      zero, MESSAGE_PAGES(s0)
        mv      a0, s0
        call    reply                   # fails only if the caller has gone
        j       serve

give_title:
        lw      a0, NUMBER(s0)
        call    title_at
        mv      a1, a0
        li      a0, -ENOENT
        beqz    a1, answer
        addi    a0, s0, TITLE
        call    strcpy
        li      a0, 0
        j       answer

give_loan:
        addi    a0, s0, TITLE
        call    map_book
        bltz    a0, answer
        mv      s1, a1                  # s1: the book's address
        mv      s2, a0                  # s2: its size
        li      s3, -EFBIG              # s3: how the loan went
        li      t0, MOST_BYTES
        bgtu    s2, t0, 2f
        call    now
        lw      t0, NUMBER(s0)
        add     t0, t0, a0
        bgeu    t0, a0, 1f
        li      t0, FOREVER             # the sum wrapped round
1:      sw      t0, MESSAGE_UNTIL(s0)   # the kernel cuts this short if our own grant ends first
        sw      s1, MESSAGE_ADDRESS(s0)
        li      t0, PAGE_SIZE - 1
        add     t0, t0, s2
        srli    t0, t0, PAGE_SHIFT
        sw      t0, MESSAGE_PAGES(s0)
        li      t0, MODE_R
        sw      t0, MESSAGE_MODES(s0)
        sw      zero, STATUS(s0)
        sw      s2, NUMBER(s0)
        mv      a0, s0
        call    reply
        mv      s3, a0
2:      mv      a0, s1
        mv      a1, s2
        call    unmap_book
        mv      a0, s3
        bltz    a0, answer              # the caller still waits, so tell it why
        j       serve
