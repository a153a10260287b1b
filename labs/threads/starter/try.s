# Exercises lock_try on two locks, and prints each result. The grader uses its own copy.
# Then it tries a lock that another thread sleeps on, which must not make the release forget that thread.
# Last, two threads try one lock at the same time.
        .include "timps.inc"

        .equ    STACK_SIZE, 1024
        .equ    ROUNDS, 200
        .equ    PATTERN, 0x5a0          # register sN holds PATTERN + N, which every routine must preserve

        .macro  on lock, routine
        la      a0, \lock
        call    \routine
        .endm

        .macro  try lock
        on      \lock, lock_try
        li      a7, SYS_print_integer
        ecall
        .endm

        .section .rodata
report: .asciz  "\n%d overlaps, %d free locks refused\n"
spoilt: .asciz  "\none of s0 to s11 has changed\n"

        .bss
        .balign 16
        .zero   STACK_SIZE
stack_top:
first:  .zero   4
second: .zero   4
shared: .zero   4
thread: .zero   4
inside: .zero   4
overlaps:
        .zero   4
refusals:
        .zero   4

        .text
        .globl  main
# main() -> does not return
main:   .irp    n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
        li      s\n, PATTERN + \n
        .endr
        try     first                   # 1
        try     first                   # 0
        try     second                  # 1
        on      first, lock_release
        try     second                  # 0
        on      first, lock_acquire
        try     first                   # 0

        la      a1, waiter
        la      a3, stack_top
        on      thread, thread_start
        call    now
        addi    a0, a0, 1
        call    sleep_until
        try     first                   # 0
        on      first, lock_release
        on      thread, thread_join
        try     first                   # 0: the thread ended with the lock held
        call    check_registers

        la      a1, rival
        la      a3, stack_top
        on      thread, thread_start
        call    rival
        on      thread, thread_join
        la      a0, report
        lw      a1, overlaps
        lw      a2, refusals
        call    printf
        li      a0, 0
        tail    exit

# waiter() -> does not return. A new thread begins with a copy of its starter's s0 to s11.
waiter: on      first, lock_acquire
        call    check_registers
        li      a0, 0
        tail    exit_thread

# check_registers(): ends the program if one of s0 to s11 has lost its pattern.
check_registers:
        .irp    n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
        li      t0, PATTERN + \n
        bne     s\n, t0, 1f
        .endr
        ret
1:      la      a0, spoilt
        call    printf
        li      a0, 0
        tail    exit

# rival(): tries the shared lock many times, and as often a free one on its own stack.
rival:  addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        li      s0, ROUNDS
1:      on      shared, lock_try
        beqz    a0, 2f
        la      t0, inside
        li      t1, 1
        amoswap.w t1, t1, (t0)
        la      t2, overlaps
        amoadd.w zero, t1, (t2)
        sw      zero, 0(t0)
        on      shared, lock_release
2:      sw      zero, 0(sp)
        mv      a0, sp
        call    lock_try
        seqz    t1, a0
        la      t2, refusals
        amoadd.w zero, t1, (t2)
        addi    s0, s0, -1
        bnez    s0, 1b
        lw      s0, 8(sp)
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret
