# The grader's clients. It starts /bin/board as keeper, and then one process for each record from `visits` on.
# Each sends one request, prints what came of it, and exits without giving anything back.
        .include "timps.inc"
        .include "protocol.inc"

        .equ    VISIT_AT, 0             # a tick; 0 ends the table
        .equ    VISIT_SUBJECT, 4
        .equ    VISIT_KIND, 8
        .equ    VISIT_TICKS, 12
        .equ    VISIT_LENGTH, 16
        .equ    VISIT_PAGES, 20         # to lend to the server
        .equ    VISIT_KILLED, 24        # if not 0, it is killed a tick later
        .equ    VISIT_MARK, 28          # to write, given the right
        .equ    VISIT_SIZE, 32
        .equ    FAR_TICK, 1000000

        .data
server: .asciz  "/bin/board"
keeper: .asciz  "keeper"
name:   .asciz  "board"
report: .asciz  "\nvisit %u: %u %d %u %u %u %u\n"
        .balign 4
argv:   .word   server, 0
message:
        .zero   MESSAGE_SIZE

        .text
# main() -> does not return: it ends up waiting for input, so that the grader can look at the server
main:   call    fork
        beqz    a0, run_server
        la      s1, visits              # s1: the record
1:      lw      a0, VISIT_AT(s1)
        beqz    a0, 3f
        call    sleep_until
        call    fork
        beqz    a0, visit
        mv      s2, a0                  # s2: the visitor
        lw      t0, VISIT_KILLED(s1)
        beqz    t0, 2f
        lw      a0, VISIT_AT(s1)
        addi    a0, a0, 1
        call    sleep_until
        mv      a0, s2
        li      a1, SIGKILL
        call    kill
2:      addi    s1, s1, VISIT_SIZE
        j       1b
3:      call    getchar
        tail    exit

run_server:
        la      a0, keeper
        call    become
        la      a0, server
        la      a1, argv
        addi    a2, a1, 4
        call    execve
        tail    exit

# visit(s1 the record) -> does not return
visit:  lw      a0, VISIT_SUBJECT(s1)
        call    become
        la      s0, message             # s0: the message
        lw      t0, VISIT_KIND(s1)
        sw      t0, KIND(s0)
        lw      t0, VISIT_TICKS(s1)
        sw      t0, TICKS(s0)
        lw      t0, VISIT_LENGTH(s1)
        sw      t0, MESSAGE_LENGTH(s0)
        lw      t0, VISIT_PAGES(s1)
        sw      t0, MESSAGE_PAGES(s0)
        li      t0, -PAGE_SIZE
        and     t0, t0, sp
        li      t1, 4 * PAGE_SIZE
        sub     t0, t0, t1
        sw      t0, MESSAGE_ADDRESS(s0) # spare pages of the stack
        li      t0, MODE_R
        sw      t0, MESSAGE_MODES(s0)
        li      t0, FAR_TICK
        sw      t0, MESSAGE_UNTIL(s0)
        la      a0, name
        mv      a1, s0
        call    call
        bltz    a0, 2f
        call    now
        mv      a2, a0
        lw      a1, VISIT_AT(s1)
        lw      a3, STATUS(s0)
        lw      a4, DUE(s0)
        lw      a5, MESSAGE_MODES(s0)
        lw      a6, MESSAGE_UNTIL(s0)
        li      a7, 0
        beqz    a5, 1f
        lw      t0, MESSAGE_ADDRESS(s0)
        lw      a7, 0(t0)
        andi    t1, a5, MODE_W
        beqz    t1, 1f
        lw      t1, VISIT_MARK(s1)
        sw      t1, 0(t0)
1:      la      a0, report
        call    printf
2:      tail    exit
