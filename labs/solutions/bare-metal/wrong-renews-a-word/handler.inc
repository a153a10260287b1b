# Wrong: it leases four bytes from stval, which may reach into the next page.
        .equ    FRAME_SIZE, 128

        .macro  each_saved operation
        .irp    n, 1, 5, 6, 7, 10, 11, 12, 13, 14, 15, 16, 17, 28, 29, 30, 31
        \operation x\n, 4 * \n(sp)
        .endr
        .endm

        .text
        .globl  trap_entry
        .balign 4
# trap_entry: every register is the user's, and sscratch is the top of a stack.
trap_entry:
        csrrw   sp, sscratch, sp
        addi    sp, sp, -FRAME_SIZE
        each_saved sw
        csrr    a0, scause
        csrr    a1, stval
        addi    t0, a0, -FETCH_EXPIRED
        li      t1, STORE_EXPIRED - FETCH_EXPIRED
        bgtu    t0, t1, 2f
        call    renewal
        mv      a2, a0
        csrr    a0, stval
        beqz    a2, 1f
        li      a1, 4
        call    lease
        each_saved lw
        addi    sp, sp, FRAME_SIZE
        csrrw   sp, sscratch, sp
        sret                            # sepc is still the access, which is tried again
1:      call    unmap_page
2:      csrr    a0, scause
        csrr    a1, stval
        tail    terminate
