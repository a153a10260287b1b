# stress THREADS BATCHES TICKS ALONE: exercises lock.s. The grader uses its own copy.
# In each batch, up to 8 new threads enter the critical section twice each, and sleep there for TICKS.
# A batch is short because later traffic would hide a lost wake-up. Last, the main thread enters ALONE times.
        .include "timps.inc"

        .equ    MAX_THREADS, 8
        .equ    STACK_SHIFT, 10

        .section .rodata
report: .asciz  "%d entries, %d overlaps\n"
usage:  .asciz  "usage: stress THREADS BATCHES TICKS ALONE, with 1 to 8 THREADS\n"
usage_end:

        .bss
        .balign 16
stacks: .zero   MAX_THREADS << STACK_SHIFT
ids:    .zero   4 * MAX_THREADS
lock:   .zero   4
inside: .zero   4
entries:
        .zero   4
overlaps:
        .zero   4

        .text
        .globl  main
# main(a0 argc, a1 argv) -> does not return. s1 to s4 are the arguments.
main:   li      t0, 5
        bne     a0, t0, misused
        mv      s0, a1
        .irp    n, 1, 2, 3, 4
        lw      a0, 4 * \n(s0)
        call    atoi
        mv      s\n, a0
        .endr
        li      t0, MAX_THREADS
        blez    s1, misused
        bgt     s1, t0, misused
batch:  li      s5, 0
1:      la      a0, ids
        slli    t0, s5, 2
        add     a0, a0, t0
        addi    s5, s5, 1
        la      a1, worker
        mv      a2, s3
        la      a3, stacks
        slli    t0, s5, STACK_SHIFT
        add     a3, a3, t0
        call    thread_start
        blt     s5, s1, 1b
2:      addi    s5, s5, -1
        la      a0, ids
        slli    t0, s5, 2
        add     a0, a0, t0
        call    thread_join
        bnez    s5, 2b
        addi    s2, s2, -1
        bgtz    s2, batch

3:      blez    s4, 4f
        li      a0, 0
        call    visit
        addi    s4, s4, -1
        j       3b
4:      la      a0, report
        lw      a1, entries
        lw      a2, overlaps
        call    printf
        li      a0, 0
        tail    exit
misused:
        li      a0, STDERR
        la      a1, usage
        li      a2, usage_end - usage - 1
        call    write
        li      a0, EXIT_FAILURE
        tail    exit

# worker(a0 ticks) -> does not return
worker: mv      s0, a0
        call    visit
        mv      a0, s0
        call    visit
        li      a0, 0
        tail    exit_thread

# visit(a0 ticks to sleep while it holds the lock)
visit:  addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 8(sp)
        la      a0, lock
        call    lock_acquire
        la      t0, inside
        li      t1, 1
        amoswap.w t1, t1, (t0)
        la      t2, overlaps
        amoadd.w zero, t1, (t2)
        la      t2, entries
        lw      t3, 0(t2)
        lw      t1, 8(sp)
        beqz    t1, 1f
        li      a7, SYS_now
        ecall
        add     a0, a0, t1
        li      a7, SYS_sleep_until
        ecall
1:      addi    t3, t3, 1
        sw      t3, 0(t2)
        sw      zero, 0(t0)
        lw      ra, 12(sp)
        addi    sp, sp, 16
        la      a0, lock
        tail    lock_release
