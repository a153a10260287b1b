# Wrong: a thread that has to wait loses its s6.
        .include "timps.inc"

        .equ    HELD, 1
        .equ    CONTENDED, 3            # held, and a thread may be asleep on it; it has HELD's bit

        .text
        .globl  lock_try, lock_acquire, lock_release
# lock_try(a0 address of the lock) -> a0 1 if it took the lock, or 0 if that is held. It never waits.
lock_try:
        li      t0, HELD
        amoor.w.aq t0, t0, (a0)
        seqz    a0, t0
        ret

# lock_acquire(a0 address of the lock): returns once the caller holds it.
lock_acquire:
        mv      t1, a0
        li      t0, HELD
        amoor.w.aq t0, t0, (t1)
        beqz    t0, 2f
        mv      s6, a0
1:      li      a2, CONTENDED           # also when it wins the lock, since others may still sleep
        amoswap.w.aq t0, a2, (t1)
        beqz    t0, 2f
        mv      a0, s6
        li      a1, FUTEX_WAIT
        li      a3, 0
        li      a7, SYS_futex_time64
        ecall
        j       1b
2:      ret

# lock_release(a0 address of the lock, which the caller holds)
lock_release:
        amoswap.w.rl t0, zero, (a0)
        li      t1, CONTENDED
        bne     t0, t1, 1f
        li      a1, FUTEX_WAKE
        li      a2, 1
        li      a7, SYS_futex_time64
        ecall
1:      ret
