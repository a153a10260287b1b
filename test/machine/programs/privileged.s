# Provokes traps and interrupts in each mode, and prints what the hardware says of each. The handlers go on at s11.

        .equ    UART, 0x10000000
        .equ    CLINT, 0x02000000

_start: la      t0, machine_handler
        csrw    mtvec, t0
        la      t0, supervisor_handler
        csrw    stvec, t0

        li      t0, UART                # a key from the serial line
1:      lbu     t1, 5(t0)
        andi    t1, t1, 1
        beqz    t1, 1b
        lbu     a0, 0(t0)
        jal     show

        la      s11, 1f
        ecall
1:      la      s11, 1f                 # the software interrupt
        li      t0, 0x88
        csrw    mie, t0
        li      t0, CLINT + 0x4000
        li      t1, -1
        sw      t1, 4(t0)
        li      t0, CLINT
        sw      t1, 0(t0)
        csrsi   mstatus, 8
2:      j       2b
1:      li      t0, CLINT
        sw      zero, 0(t0)
        la      s11, 1f                 # the timer, from a wfi
        li      t0, CLINT + 0xbff8
        lw      t1, 0(t0)
        addi    t1, t1, 2000
        li      t0, CLINT + 0x4000
        sw      t1, 0(t0)
        sw      zero, 4(t0)
        csrsi   mstatus, 8
2:      wfi
        j       2b
1:      csrw    mie, zero

        la      t0, fenced              # PMP: one page is read-only, and all else is open
        srli    t0, t0, 2
        ori     t0, t0, 0x1ff
        csrw    pmpaddr0, t0
        li      t0, -1
        csrw    pmpaddr1, t0
        li      t0, 0x1f19
        csrw    pmpcfg0, t0

        la      s0, root                # megapages: RAM and the UART as they are, RAM again, and a misaligned one
        li      t0, 0x200000cf
        li      t1, 0x800
        add     t1, t1, s0
        sw      t0, 0(t1)
        li      t0, 0x040000c7
        sw      t0, 0x100(s0)
        li      t0, 0x20000007
        sw      t0, 4(s0)
        li      t0, 0x200004c7
        sw      t0, 8(s0)
        li      t0, 0x200000df          # and once more, for U-mode
        sw      t0, 12(s0)
        srli    t0, s0, 12
        li      t1, 1 << 31
        or      t0, t0, t1
        csrw    satp, t0
        li      t0, 1 << 13 | 1 << 15 | 1 << 8 | 1 << 2
        csrw    medeleg, t0
        csrwi   mideleg, 2
        li      t0, 3 << 11
        csrc    mstatus, t0
        li      t0, 1 << 11
        csrs    mstatus, t0
        la      t0, 1f
        csrw    mepc, t0
        mret

1:      la      s1, word - 0x80000000 + 0x400000
        lw      a0, 0(s1)
        jal     show
        lw      a0, 4(s0)               # A is set now, and D after the store
        jal     show
        sw      zero, 0(s1)
        lw      a0, 4(s0)
        jal     show
        la      s11, 1f
        li      t0, 0x800123
        lw      a0, 0(t0)               # the misaligned megapage
1:      la      s11, 1f
        li      t0, 0xc00000
        sw      a0, 0(t0)               # a user page, without SUM
1:      la      s11, 1f
        csrr    a0, mstatus
1:      la      s11, 1f                 # a delegated interrupt
        csrsi   sie, 2
        csrsi   sip, 2
        csrsi   sstatus, 2
2:      j       2b
1:      csrw    sie, zero
        la      s11, 1f
        la      t0, user - 0x80000000 + 0xc00000
        csrw    sepc, t0
        li      t0, 1 << 8
        csrc    sstatus, t0
        sret
1:      la      s11, 1f
        sw      zero, fenced, t0        # not delegated, so this ends in M-mode
1:      li      t0, 0x100000
        li      t1, 42 << 16 | 0x3333
        sw      t1, 0(t0)
2:      j       2b

user:   ecall

machine_handler:
        csrr    a0, mcause
        jal     show
        csrr    a0, mtval
        jal     show
        csrr    a0, mstatus
        li      t0, 0x1888
        and     a0, a0, t0
        j       1f
supervisor_handler:
        csrr    a0, scause
        jal     show
        csrr    a0, stval
        jal     show
        csrr    a0, sstatus
        andi    a0, a0, 0x122
1:      mv      ra, s11

# show(a0): prints it in hexadecimal
show:   li      t0, UART
        li      t1, 8
1:      srli    t2, a0, 28
        sltiu   t3, t2, 10
        bnez    t3, 2f
        addi    t2, t2, 'a' - '0' - 10
2:      addi    t2, t2, '0'
        sb      t2, 0(t0)
        slli    a0, a0, 4
        addi    t1, t1, -1
        bnez    t1, 1b
        li      t2, '\n'
        sb      t2, 0(t0)
        ret

        .data
word:   .word   0x12345678
        .balign 4096
root:   .space  4096
fenced: .space  4096
