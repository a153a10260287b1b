# shares NICE...: starts a worker at each niceness. For three ticks they compete, and then each says how much it did.
# Meanwhile a few short jobs run one after another, as commands typed at a shell would.

        .equ    TICKS, 3
        .equ    SPINS_IN_A_ROUND, 1000
        .equ    SHORT_JOBS, 4

        .section .rodata
report: .asciz  "nice %d: %d rounds\n"

        .text
# main(a0 argc, a1 argv): exits with 0 when every child has ended.
main:   addi    s0, a1, 4               # s0: the next argument
        call    now
        addi    s1, a0, TICKS           # s1: the tick at which the workers stop
1:      lw      a0, 0(s0)
        beqz    a0, 2f
        addi    s0, s0, 4
        call    atoi
        mv      s2, a0                  # s2: the niceness
        call    fork
        bnez    a0, 1b
        mv      a0, s2
        mv      a1, s1
        j       worker
2:      li      s0, SHORT_JOBS
3:      call    fork
        beqz    a0, short_job
        call    wait_child
        addi    s0, s0, -1
        bnez    s0, 3b
4:      li      a0, 0
        call    wait_child
        bgtz    a0, 4b
        j       finish

# worker(a0 niceness, a1 the tick at which to stop): counts rounds, reports and exits.
worker: mv      s0, a0
        mv      s1, a1
        li      s2, 0                   # s2: rounds
        li      a0, 0
        li      a1, 0
        mv      a2, s0
        call    setpriority
1:      call    round
        addi    s2, s2, 1
        call    now
        bltu    a0, s1, 1b
        la      a0, report
        mv      a1, s0
        mv      a2, s2
        call    printf
        j       finish

# short_job(): does one round and exits.
short_job:
        call    round
finish: li      a0, 0
        tail    exit

# round(): a fixed amount of work.
round:  li      t0, SPINS_IN_A_ROUND
1:      addi    t0, t0, -1
        bnez    t0, 1b
        ret
