# Starting a thread, and waiting for its end. A thread is known by a word of its starter's:
# the kernel stores the thread's id there, and when the thread ends, clears the word and wakes a futex on it.
        .include "timps.inc"

        .equ    SHARED, CLONE_VM | CLONE_FS | CLONE_FILES | CLONE_SIGHAND | CLONE_THREAD
        .equ    STACK_ALIGNMENT, 16

        .text
# thread_start(a0 address of the word, a1 routine, a2 its argument, a3 the top of its stack) -> a0 the id, or -errno
        .weak   thread_start
thread_start:
        mv      t0, a1                  # the new thread begins with a copy of every register but sp and a0
        mv      t1, a2
        mv      a2, a0
        mv      a4, a0
        sw      zero, 0(a0)             # so that joining a thread that never started returns at once
        andi    a1, a3, -STACK_ALIGNMENT
        li      a0, SHARED | CLONE_PARENT_SETTID | CLONE_CHILD_CLEARTID
        li      a7, SYS_clone
        ecall
        beqz    a0, 1f
        ret
1:      mv      a0, t1
        jalr    t0
        li      a0, 0
        li      a7, SYS_exit
        ecall

# thread_join(a0 address of the word): returns when that thread has ended.
        .weak   thread_join
thread_join:
        mv      t0, a0
1:      lw      a2, 0(t0)
        beqz    a2, 2f
        mv      a0, t0
        li      a1, FUTEX_WAIT          # sleeps only if the word still holds a2, so the wake cannot be missed
        li      a3, 0
        li      a7, SYS_futex_time64
        ecall
        j       1b
2:      ret
