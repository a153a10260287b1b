# Waiting for a child, with its end packed into one word as Unix has it:  exit status << 8 | the signal that killed it
        .include "timps.inc"

        .text
# wait(a0 address for the word, or 0) -> a0 the pid of a child that has ended, or -errno
        .weak   wait
wait:   mv      a1, a0
        li      a0, -1
        li      a2, 0
        j       __waitpid

# waitpid(a0 pid, -1 for any child, 0 for this group or minus another; a1 address for the word, or 0; a2 0 or WNOHANG)
#   -> a0 the pid, 0 if WNOHANG found none, or -errno
        .weak   waitpid
        .globl  __waitpid
__waitpid:
waitpid:
        addi    sp, sp, -SIGINFO_SIZE
        sw      zero, SIGINFO_PID(sp)
        mv      t2, a1
        mv      a1, a0
        li      a0, P_PID
        bgtz    a1, 1f
        neg     a1, a1
        li      a0, P_PGID
        li      t0, 1
        bne     a1, t0, 1f
        li      a0, P_ALL
1:      ori     a3, a2, WEXITED
        mv      a2, sp
        li      a4, 0
        li      a7, SYS_waitid
        ecall
        bltz    a0, 3f
        lw      a0, SIGINFO_PID(sp)
        beqz    a0, 3f
        beqz    t2, 3f
        lw      a1, SIGINFO_STATUS(sp)
        lw      t0, SIGINFO_CODE(sp)
        li      t1, CLD_EXITED
        bne     t0, t1, 2f
        slli    a1, a1, 8
2:      sw      a1, 0(t2)
3:      addi    sp, sp, SIGINFO_SIZE
        ret
