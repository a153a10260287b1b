# An account for several threads. Its author believes that every routine is safe. The grader uses its own copy.
        .equ    BONUS, 5

        .section .rodata
report: .asciz  "the books say %d, the account holds %d\n"

        .bss
        .balign 4
balance:
        .zero   4
books:  .zero   4                       # what the balance should be

        .text
        .globl  deposit, withdraw, pay_bonus, audit
# deposit(a0 amount)
deposit:
        la      t0, balance
        amoadd.w zero, a0, (t0)
        j       record

# withdraw(a0 amount): does nothing if the account holds less.
withdraw:
        la      t0, balance
1:      lr.w    t1, (t0)
        blt     t1, a0, 2f
        sub     t1, t1, a0
        sc.w    t2, t1, (t0)
        bnez    t2, 1b
        neg     a0, a0
        j       record
2:      ret

# pay_bonus(): adds the bonus to an account that is not overdrawn.
pay_bonus:
        la      t0, balance
        lw      t1, 0(t0)
        bltz    t1, 1f
        li      a0, BONUS
        add     t1, t1, a0
        sw      t1, 0(t0)
        j       record
1:      ret

# record(a0 change)
record: la      t0, books
        amoadd.w zero, a0, (t0)
        ret

# audit(): prints the books and the balance.
audit:  la      a0, report
        lw      a1, books
        lw      a2, balance
        tail    printf
