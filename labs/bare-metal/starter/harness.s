# Turns paging on, and runs the steps of script.s against supervisor.s. The grader uses its own copy.
        .include "machine.inc"
        .include "probes.inc"

        .equ    RAM, 0x80000000
        .equ    FRAMES, 0x80400000
        .equ    UART, 0x10000000
        .equ    FINISHER, 0x100000
        .equ    FINISH_PASS, 0x5555
        .equ    USER_CALL, 8
        .equ    STATUS_MPP_S, 1 << 11
        .equ    SATP_SV32, 1 << 31
        .equ    TABLE_SIZE, 2 * PAGE_SIZE
        .equ    MAX_TABLES, 32
        .equ    STEP_SIZE, 16

        .macro  megapage virtual, physical, flags
        li      t0, (\physical >> MEGAPAGE_SHIFT << (MEGAPAGE_SHIFT - 2)) | V | UNTIMED | \flags
        la      t1, root + 4 * (\virtual >> MEGAPAGE_SHIFT)
        sw      t0, 0(t1)
        .endm

        .text
        .globl  _start, allocate_table, renewal, terminate, wait_until, allow, poke, tables, finish
_start: li      t0, ~(1 << USER_CALL)   # a probe ends with an ecall, which comes to M-mode
        csrw    medeleg, t0
        la      t0, machine_trap
        csrw    mtvec, t0
        megapage 0, 0, R | W
        megapage UART, UART, R | W
        megapage RAM, RAM, R | W | X
        megapage FRAMES, FRAMES, R | W
        megapage USER_VIEW, RAM, X | U
        la      t0, root
        srli    t0, t0, PAGE_SHIFT
        li      t1, SATP_SV32
        or      t0, t0, t1
        csrw    satp, t0
        csrwi   sscheme, 1
        la      t0, next_step
        j       1f
        .balign 4
machine_trap:
        la      t0, probe_ended
1:      csrw    mepc, t0
        li      t0, STATUS_MPP_S
        csrs    mstatus, t0
        mret

# next_step() -> does not return. A step is four words: a routine and its arguments.
next_step:
        la      sp, stack_top
        la      t0, crash
        csrw    stvec, t0
        lw      t0, cursor
        addi    t1, t0, STEP_SIZE
        sw      t1, cursor, t2
        lw      t1, 0(t0)
        lw      a0, 4(t0)
        lw      a1, 8(t0)
        lw      a2, 12(t0)
        jalr    t1
        j       next_step

        .balign 4
crash:  csrr    a0, scause
        csrr    a1, sepc
        say     "S-mode crashed: cause and pc"
# finish() -> does not return
finish: li      t0, FINISHER
        li      t1, FINISH_PASS
        sw      t1, 0(t0)

# allocate_table() -> a0 the physical address of two pages of zeros
allocate_table:
        lw      t0, table_count
        addi    t1, t0, 1
        sw      t1, table_count, t2
        li      t1, TABLE_SIZE
        mul     t0, t0, t1
        la      a0, pool
        add     a0, a0, t0
        j       scramble

# renewal(a0 cause, a1 address) -> a0 for how many ticks to renew the page, or 0 to refuse
renewal:
        mv      t6, ra
        say     "renewal"
        mv      ra, t6
        lw      t0, renewals_left
        li      a0, 0
        beqz    t0, scramble
        addi    t0, t0, -1
        sw      t0, renewals_left, t1
        lw      a0, renewal_ticks
scramble:                               # as any routine may
        .irp    register, t0, t1, t2, t3, t4, t5, t6, a1, a2, a3, a4, a5, a6, a7
        li      \register, -1
        .endr
        ret

# terminate(a0 cause, a1 address) -> does not return
terminate:
        say     "terminate"
        j       next_step

# allow(a0 how many renewals, a1 the ticks of each)
allow:  sw      a0, renewals_left, t0
        sw      a1, renewal_ticks, t0
        ret

# wait_until(a0 tick)
wait_until:
        csrr    t0, stick
        bltu    t0, a0, wait_until
        ret

# poke(a0 physical address, a1 word)
poke:   sw      a1, 0(a0)
        fence.i
        ret

# tables() -> does not return. Prints how many were allocated, and how many remain.
tables: lw      a0, table_count
        li      a1, MAX_TABLES
        sub     a1, a1, a0
        say     "tables"
        j       next_step

# print(a0 and a1 numbers, a2 string): a line of the string and the numbers, in hexadecimal. It keeps t6.
print:  li      t0, UART
1:      lbu     t1, 0(a2)
        beqz    t1, 2f
        sb      t1, 0(t0)
        addi    a2, a2, 1
        j       1b
2:      .irp    number, a0, a1
        li      t1, ' '
        sb      t1, 0(t0)
        li      t2, 28
3:      srl     t1, \number, t2
        andi    t1, t1, 15
        la      t3, digits
        add     t1, t1, t3
        lbu     t1, 0(t1)
        sb      t1, 0(t0)
        addi    t2, t2, -4
        bgez    t2, 3b
        .endr
        li      t1, '\n'
        sb      t1, 0(t0)
        ret

        .data
        .balign 4
cursor: .word   script
table_count:
        .word   0
renewals_left:
        .word   0
renewal_ticks:
        .word   0
digits: .ascii  "0123456789abcdef"

        .bss
        .balign PAGE_SIZE
root:   .zero   TABLE_SIZE
pool:   .zero   MAX_TABLES * TABLE_SIZE
        .zero   PAGE_SIZE
stack_top:
        .zero   PAGE_SIZE
trap_stack_top:
