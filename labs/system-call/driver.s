# The grader's program. It lays out an arena of pages, and makes each call in the table at `calls`.
# After each it appends to /tmp/log the result, the file's position, and the arena's ordinary pages.
#
#   page   0 1 2 3    4          5         6          7
#          writable   read-only  writable  unmapped   writable, and page 8 has expired

        .include "timps.inc"

        .equ    SYS_read_scattered, 3000
        .equ    ARENA, 0x40000000
        .equ    READ_ONLY, ARENA + 4 * PAGE_SIZE
        .equ    UNMAPPED, ARENA + 6 * PAGE_SIZE
        .equ    EXPIRED, ARENA + 8 * PAGE_SIZE
        .equ    INPUT, 3
        .equ    LOG, 4
        .equ    TIMED, 5
        .equ    END_TICK, 10

        # A row of the table. The words that follow it are stored from its vector's address on.
        .equ    ROW_DESCRIPTOR, 0
        .equ    ROW_VECTOR, 4
        .equ    ROW_COUNT, 8
        .equ    ROW_BYTES, 12
        .equ    ROW_SIZE, 16

        .macro  invoke routine, first, second, third
        li      a0, \first
        li      a1, \second
        li      a2, \third
        call    \routine
        .endm

        .macro  open_file path, flags
        la      a0, \path
        li      a1, \flags
        li      a2, 0
        call    open
        .endm

        .section .rodata
input:  .asciz  "/tmp/input"
log:    .asciz  "/tmp/log"
timed:  .asciz  "/timed"

        .data
record: .word   0, 0

        .text
# main(): exits with 0.
main:   open_file input, O_RDONLY
        open_file log, O_WRONLY | O_CREAT
        open_file timed, O_RDWR
        li      a3, MAP_PRIVATE | MAP_FIXED | MAP_ANONYMOUS
        li      a4, -1
        li      a5, 0
        invoke  mmap2, ARENA, EXPIRED - ARENA, PROT_READ | PROT_WRITE
        li      a3, MAP_SHARED | MAP_FIXED
        li      a4, TIMED
        li      a5, 0
        invoke  mmap2, EXPIRED, PAGE_SIZE, PROT_READ | PROT_WRITE
        li      t0, EXPIRED
        sw      zero, 0(t0)
        invoke  mprotect, READ_ONLY, PAGE_SIZE, PROT_READ
        invoke  munmap, UNMAPPED, PAGE_SIZE, 0
        invoke  sleep_until, END_TICK, 0, 0

        la      s0, calls               # s0: this row
1:      lw      a0, ROW_VECTOR(s0)
        addi    a1, s0, ROW_SIZE
        lw      a2, ROW_BYTES(s0)
        call    memcpy
        lw      a0, ROW_DESCRIPTOR(s0)
        lw      a1, ROW_VECTOR(s0)
        lw      a2, ROW_COUNT(s0)
        li      a7, SYS_read_scattered
        ecall
        la      s1, record
        sw      a0, 0(s1)
        invoke  lseek, INPUT, 0, SEEK_CUR
        sw      a0, 4(s1)
        li      a0, LOG
        mv      a1, s1
        li      a2, 8
        call    write
        invoke  write, LOG, ARENA, UNMAPPED - ARENA
        invoke  write, LOG, UNMAPPED + PAGE_SIZE, PAGE_SIZE
        lw      t0, ROW_BYTES(s0)
        add     s0, s0, t0
        addi    s0, s0, ROW_SIZE
        la      t0, calls_end
        bltu    s0, t0, 1b
        li      a0, 0
        tail    exit
