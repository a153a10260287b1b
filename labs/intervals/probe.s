# probe SUBJECT PATH...: at each tick of each round, tries to open each path as the subject. It starts as root.
# For each try it prints a digit: 1 if it may read, plus 2 if it may write.

        .include "timps.inc"

# A round is six words of the file /rounds. If its intervals are 0, those of the policy stand.
        .equ    FIRST_TICK, 0
        .equ    END_TICK, 4
        .equ    SUBJECT_START, 8
        .equ    SUBJECT_END, 12
        .equ    OBJECT_START, 16
        .equ    OBJECT_END, 20
        .equ    ROUND_BYTES, 24

        .data
round:  .space  ROUND_BYTES
rounds: .asciz  "/rounds"

        .text
# main(a0 = argc, a1 = argv) -> never returns.
# s0 = the subject, s1 = the list of paths, s2 = a place in it, s3 = the round, s4 = the descriptor of /rounds.
main:   lw      s0, 4(a1)
        addi    s1, a1, 8
        la      s3, round
        la      a0, rounds
        li      a1, O_RDONLY
        call    open
        mv      s4, a0
next_round:
        mv      a0, s4
        mv      a1, s3
        li      a2, ROUND_BYTES
        call    read
        blez    a0, done
        lw      a2, SUBJECT_END(s3)
        beqz    a2, play
        mv      a0, s0
        lw      a1, SUBJECT_START(s3)
        call    set_subject
        mv      s2, s1
label:  lw      a0, 0(s2)
        beqz    a0, play
        lw      a1, OBJECT_START(s3)
        lw      a2, OBJECT_END(s3)
        call    set_label
        addi    s2, s2, 4
        j       label
play:   call    fork
        beqz    a0, child
        li      a0, 0
        call    wait
        j       next_round

# s5 = the tick, s6 = the digit.
child:  mv      a0, s0
        call    become
        bltz    a0, done
        lw      s5, FIRST_TICK(s3)
tick:   mv      a0, s5
        call    sleep_until
        mv      s2, s1
path:   li      s6, 0
        lw      a0, 0(s2)
        li      a1, O_RDONLY
        call    open
        bltz    a0, 1f
        call    close
        ori     s6, s6, 1
1:      lw      a0, 0(s2)
        li      a1, O_WRONLY
        call    open
        bltz    a0, 2f
        call    close
        ori     s6, s6, 2
2:      mv      a0, s6
        li      a7, SYS_print_integer
        ecall
        addi    s2, s2, 4
        lw      t0, 0(s2)
        bnez    t0, path
        addi    s5, s5, 1
        lw      t0, END_TICK(s3)
        bne     s5, t0, tick
done:   li      a0, 0
        call    exit
