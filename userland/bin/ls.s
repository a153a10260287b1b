# ls [PATH...]: prints the names in each directory, sorted, one a line.
# A directory's records are read onto the heap, and an array of the addresses of their names is built after them.
        .include "timps.inc"

        .equ    CHUNK_SIZE, 2048

        .section .rodata
dot:    .asciz  "."
dot_dot:
        .asciz  ".."
heading:
        .asciz  "%s:\n"
no_room:
        .asciz  "cannot hold the names"
        .balign 4
default_paths:
        .word   dot, 0

        .bss
        .balign 8
details:
        .zero   STATX_RECORD_SIZE

        .text
# main(a0 argc, a1 argv) -> does not return: exits with 1 if any path failed, else 0
        .globl  main
main:   addi    s0, a1, 4               # s0: the next path
        li      s1, 0                   # s1: the status
        li      t0, 2
        slt     s2, t0, a0              # s2: several paths need headings
        bge     a0, t0, 1f
        la      s0, default_paths
1:      lw      s3, 0(s0)
        beqz    s3, 2f
        addi    s0, s0, 4
        mv      a0, s3
        mv      a1, s2
        call    list_path
        bgez    a0, 1b
        mv      a1, s3
        call    complain_about
        li      s1, EXIT_FAILURE
        j       1b
2:      mv      a0, s1
        tail    exit

# list_path(a0 path, a1 whether a directory gets a heading) -> a0 -errno if it failed
list_path:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        mv      s0, a0
        mv      s1, a1
        li      a0, AT_FDCWD
        mv      a1, s0
        li      a2, 0
        li      a3, STATX_TYPE
        la      a4, details
        call    statx
        bltz    a0, 3f
        la      t0, details
        lhu     t0, STATX_RECORD_MODE(t0)
        li      t1, S_IFMT
        and     t0, t0, t1
        li      t1, S_IFDIR
        beq     t0, t1, 1f
        mv      a0, s0
        call    puts
        j       3f
1:      beqz    s1, 2f
        la      a0, heading
        mv      a1, s0
        call    printf
2:      mv      a0, s0
        call    list_directory
3:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret

# list_directory(a0 path) -> a0 -errno if it failed
list_directory:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        sw      s2, 0(sp)
        li      a1, O_RDONLY | O_DIRECTORY
        call    open
        bltz    a0, 2f
        mv      s0, a0                  # s0: the descriptor
        li      a0, 0
        call    grow_heap
        mv      s1, a0                  # s1: the first record
        mv      a0, s0
        call    read_records
        mv      s2, a0
        mv      a0, s0
        call    close
        bltz    s2, 1f
        mv      a0, s1
        call    collect_names
        call    print_sorted
1:      mv      a0, s1                  # give the heap back
        call    brk
        mv      a0, s2
2:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        lw      s2, 0(sp)
        addi    sp, sp, 16
        ret

# read_records(a0 descriptor) -> a0 0 or -errno. It adds all the directory's records to the heap, with no gaps.
read_records:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        mv      s0, a0
1:      li      a0, CHUNK_SIZE
        call    grow_heap
        mv      a1, a0
        mv      a0, s0
        li      a2, CHUNK_SIZE
        call    getdents64
        bltz    a0, 2f
        mv      s1, a0
        addi    a0, s1, -CHUNK_SIZE     # give back what was not filled
        call    grow_heap
        bnez    s1, 1b
        li      a0, 0
2:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret

# collect_names(a0 the first record) -> a0 a new array of the names but "." and "..", a1 their count
collect_names:
        addi    sp, sp, -32
        sw      ra, 28(sp)
        sw      s0, 24(sp)
        sw      s1, 20(sp)
        sw      s2, 16(sp)
        sw      s3, 12(sp)
        mv      s0, a0                  # s0: the next record
        li      a0, 0
        call    grow_heap
        mv      s1, a0                  # s1: the end of the records, and the start of the array
        li      s2, 0                   # s2: the count
1:      bgeu    s0, s1, 2f
        addi    s3, s0, DIRENT_NAME
        lhu     t0, DIRENT_LENGTH(s0)
        add     s0, s0, t0
        mv      a0, s3
        la      a1, dot
        call    strcmp
        beqz    a0, 1b
        mv      a0, s3
        la      a1, dot_dot
        call    strcmp
        beqz    a0, 1b
        li      a0, 4
        call    grow_heap
        sw      s3, 0(a0)
        addi    s2, s2, 1
        j       1b
2:      mv      a0, s1
        mv      a1, s2
        lw      ra, 28(sp)
        lw      s0, 24(sp)
        lw      s1, 20(sp)
        lw      s2, 16(sp)
        lw      s3, 12(sp)
        addi    sp, sp, 32
        ret

# print_sorted(a0 array of names, a1 count)
print_sorted:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        mv      s0, a0
        mv      s1, a1
        call    sort_strings
1:      beqz    s1, 2f
        lw      a0, 0(s0)
        call    puts
        call    check_output
        addi    s0, s0, 4
        addi    s1, s1, -1
        j       1b
2:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret

# grow_heap(a0 bytes) -> a0 the old end of the heap. With no memory left it exits with a message.
grow_heap:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        call    sbrk
        li      t0, -ENOMEM
        bne     a0, t0, 1f
        la      a1, no_room
        call    fail_about
1:      lw      ra, 12(sp)
        addi    sp, sp, 16
        ret
