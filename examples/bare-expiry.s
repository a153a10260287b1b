# An expiry with no kernel. M-mode hands over to S-mode, which turns paging on, gives one page an `ex`, and drops
# to U-mode. The user code reads that page in a loop until the hardware traps to the handler with cause 25.
#   timps run --bare --tick 100000 examples/bare-expiry.s

        .equ    RAM, 0x80000000
        .equ    UART, 0x10000000
        .equ    FINISHER, 0x100000
        .equ    FINISH_PASS, 0x5555
        .equ    FINISH_FAIL, 0x13333            # with status 1

        .equ    LOAD_EXPIRED, 25
        .equ    STATUS_MPP_S, 1 << 11           # mret goes to S-mode
        .equ    SATP_SV32, 1 << 31
        .equ    LIFETIME, 3                     # ticks

        .equ    V, 1 << 0                       # the bits of a page-table entry
        .equ    R, 1 << 1
        .equ    W, 1 << 2
        .equ    X, 1 << 3
        .equ    U, 1 << 4
        .equ    UNTIMED, 1 << 8                 # tc = 0; without it a page starts with tc = 1 and ex = 0

        .equ    USER_CODE, 0x1000               # virtual addresses
        .equ    USER_DATA, 0x2000

        .text
        .globl  _start
_start: li      t0, -1
        csrw    medeleg, t0                     # S-mode handles every exception
        li      t0, STATUS_MPP_S
        csrs    mstatus, t0
        la      t0, supervisor
        csrw    mepc, t0
        mret

supervisor:
        la      t0, handler
        csrw    stvec, t0

        # Two megapages that map to themselves: this code, and the UART.
        la      s0, root
        li      a0, RAM
        li      a1, V | R | W | X | UNTIMED
        li      a2, 4 * (RAM >> 22)
        add     a2, a2, s0
        call    enter
        li      a0, UART
        li      a1, V | R | W | UNTIMED
        addi    a2, s0, 4 * (UART >> 22)
        call    enter

        # The lowest 4 MiB go through a table of leaves: the finisher, the user's code, and the page that will expire.
        la      s1, leaves
        mv      a0, s1
        li      a1, V
        mv      a2, s0
        call    enter
        li      a0, FINISHER
        li      a1, V | R | W | UNTIMED
        addi    a2, s1, 4 * (FINISHER >> 12)
        call    enter
        la      a0, user
        li      a1, V | X | U | UNTIMED
        addi    a2, s1, 4 * (USER_CODE >> 12)
        call    enter
        la      a0, secret
        li      a1, V | R | U
        addi    a2, s1, 4 * (USER_DATA >> 12)
        call    enter

        srli    t0, s0, 12
        li      t1, SATP_SV32
        or      t0, t0, t1
        csrw    satp, t0
        csrwi   sscheme, 1                      # the temporal extension is on from here
        sfence.vma

        li      t0, USER_DATA
        csrr    t1, stick
        addi    t1, t1, LIFETIME
        setex   t0, t1

        la      a0, granted
        call    print
        li      t0, USER_CODE
        csrw    sepc, t0
        sret                                    # sstatus.SPP is 0, so this goes to U-mode

        .balign 4
handler:
        csrr    t0, scause
        li      t1, LOAD_EXPIRED
        li      s0, FINISH_FAIL
        bne     t0, t1, finish
        la      a0, expired
        call    print
        li      s0, FINISH_PASS
finish: li      t0, FINISHER
        sw      s0, 0(t0)

# enter(a0 physical address, a1 flags, a2 where the entry goes)
enter:  srli    a0, a0, 2                       # the page number lies at bit 10
        or      a0, a0, a1
        sw      a0, 0(a2)
        ret

# print(a0 string)
print:  li      t0, UART
1:      lbu     t1, 0(a0)
        beqz    t1, 2f
        sb      t1, 0(t0)
        addi    a0, a0, 1
        j       1b
2:      ret

        .balign 4096
user:   li      t0, USER_DATA
1:      lw      t1, 0(t0)                       # the MMU checks now < ex here
        j       1b

        .section .rodata
granted:
        .asciz  "S-mode: the page has ex = now + 3; dropping to U-mode\n"
expired:
        .asciz  "S-mode: caught cause 25, a load from the expired page\n"

        .bss
        .balign 4096
root:   .space  2 * 4096                        # each table: a page of entries, then a page of their ex fields
leaves: .space  2 * 4096
secret: .space  4096
