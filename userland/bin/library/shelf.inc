# The library's books: the files of one folder, and one of its own, so that there is always one to borrow.

        .equ    DIRENT_TYPE, 18
        .equ    DT_REG, 8
        .equ    LISTING_SIZE, 1024

        .section .rodata
own_title:
        .asciz  "welcome"
        .balign PAGE_SIZE               # a loan is of whole pages, so nothing else may share this one
own_book:
        .ascii  "You are reading a page that the library has lent you.\n"
        .ascii  "Nobody will ask for it back: the MMU knows when it is due.\n"
        .equ    OWN_BOOK_SIZE, . - own_book
        .balign PAGE_SIZE

        .data
shelf:  .word   -1                      # the folder's descriptor, if there is a folder

        .bss
        .balign 8
listing:
        .zero   LISTING_SIZE

        .text
# title_at(a0 place, from 0) -> a0 the title, or 0 past the last
title_at:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        mv      s0, a0                  # s0: the books still to pass
        la      a0, own_title
        beqz    s0, 4f
        lw      a0, shelf
        li      a1, 0
        li      a2, SEEK_SET
        call    lseek
1:      lw      a0, shelf
        la      a1, listing
        li      a2, LISTING_SIZE
        call    getdents64
        blez    a0, 3f
        la      t0, listing             # t0: the next record
        add     t1, t0, a0
2:      bgeu    t0, t1, 1b
        addi    a0, t0, DIRENT_NAME
        lbu     t2, DIRENT_TYPE(t0)
        lhu     t3, DIRENT_LENGTH(t0)
        add     t0, t0, t3
        li      t3, DT_REG
        bne     t2, t3, 2b
        addi    s0, s0, -1
        bnez    s0, 2b
        j       4f
3:      li      a0, 0
4:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        addi    sp, sp, 16
        ret

# map_book(a0 title) -> a0 its size in bytes or -errno, a1 its address
# The mapping carries the librarian's grant, and so will any loan of it.
map_book:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        mv      s0, a0
        la      a1, own_title
        call    strcmp
        mv      t0, a0
        li      a0, OWN_BOOK_SIZE
        la      a1, own_book
        beqz    t0, 3f
        mv      a0, s0
        li      a1, '/'                 # a path could lead to the librarian's other files
        call    strchr
        mv      t0, a0
        li      a0, -ENOENT
        bnez    t0, 3f
        lw      t0, shelf
        bltz    t0, 3f
        mv      a0, t0
        mv      a1, s0
        li      a2, O_RDONLY
        call    openat
        bltz    a0, 3f
        mv      s0, a0                  # s0: the descriptor
        li      a1, 0
        li      a2, SEEK_END
        call    lseek
        mv      s1, a0                  # s1: the result
        bgtz    s1, 1f
        bltz    s1, 2f
        li      s1, -ENODEV             # an empty file has no page to lend
        j       2f
1:      li      a0, 0
        mv      a1, s1
        li      a2, PROT_READ
        li      a3, MAP_SHARED
        mv      a4, s0
        li      a5, 0
        call    mmap2
        sw      a0, 0(sp)
        li      t0, -MAX_ERRNO
        bltu    a0, t0, 2f
        mv      s1, a0
2:      mv      a0, s0
        call    close
        mv      a0, s1
        lw      a1, 0(sp)
3:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret

# unmap_book(a0 its address, a1 its size)
unmap_book:
        la      t0, own_book
        beq     a0, t0, 1f
        tail    munmap
1:      ret
