# Waiting for a child's end.
        .include "timps.inc"

        .text
# wait_child(a0 its pid, or 0 for any child) -> a0 the pid of the one that ended, or -errno;
#                                               a1 its exit status, or minus the signal that killed it
# wait_child_with(a0 the same, a1 WNOHANG or 0) -> the same; with WNOHANG, a0 is 0 if none has ended
        .weak   wait_child, wait_child_with
wait_child:
        li      a1, 0
wait_child_with:
        addi    sp, sp, -(SIGINFO_SIZE + 16)
        sw      ra, SIGINFO_SIZE + 12(sp)
        ori     a3, a1, WEXITED
        mv      a1, a0
        li      a0, P_PID
        bnez    a1, 1f
        li      a0, P_ALL
1:      mv      a2, sp
        li      a4, 0
        call    __waitid
        bltz    a0, 2f
        lw      a0, SIGINFO_PID(sp)
        lw      a1, SIGINFO_STATUS(sp)
        lw      t0, SIGINFO_CODE(sp)
        li      t1, CLD_EXITED
        beq     t0, t1, 2f
        neg     a1, a1
2:      lw      ra, SIGINFO_SIZE + 12(sp)
        addi    sp, sp, SIGINFO_SIZE + 16
        ret
