# The harness's steps that look at a page, from S-mode or from U-mode. None returns: each goes on to the next step.

        .equ    USER_VIEW, 0xc0000000   # where U-mode sees the harness's code
        .equ    STATUS_SPP, 1 << 8
        .equ    MARK, 41                # U-mode keeps MARK * n in register xn

# Prints the text, a0 and a1.
        .macro  say text
        .section .rodata
text\@: .asciz  "\text"
        .text
        la      a2, text\@
        call    print
        .endm

# U-mode code: one or two instructions, with a mark in every register but a0 and a1. a7 tells which lost its mark.
        .macro  probe first, second=nop
        .irp    n, 1,2,3,4,5,6,7,8,9,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
        li      x\n, MARK * \n
        .endr
        \first
        \second
        j       check_marks
        .endm

        .text
        .globl  look_up, fields, scratch, load, store, jump
# look_up(a0 virtual): prints it, and what translate gives.
look_up:
        sw      a0, -16(sp)
        addi    sp, sp, -16
        call    translate
        mv      a1, a0
        lw      a0, 0(sp)
        say     "translate"
        j       next_step

# fields(a0 virtual): prints the page's ex and tc.
fields: gettc   a1, a0
        getex   a0, a0
        say     "fields"
        j       next_step

# scratch(): prints how far sscratch lies below the top of the trap stack, and 0.
scratch:
        la      a0, trap_stack_top
        csrr    t0, sscratch
        sub     a0, a0, t0
        li      a1, 0
        say     "scratch"
        j       next_step

# load(a0 virtual, a1 virtual): loads a word from each in U-mode, and prints both.
load:   la      t0, user_load
        j       enter_user
# store(a0 virtual, a1 word): stores in U-mode, and prints both.
store:  la      t0, user_store
        j       enter_user
# jump(a0 virtual): jumps in U-mode to a `jr a1` there, and prints the address and 0.
jump:   la      t0, user_jump
enter_user:
        li      t1, USER_VIEW - RAM
        add     t0, t0, t1
        csrw    sepc, t0
        li      t0, STATUS_SPP
        csrc    sstatus, t0
        la      t0, trap_stack_top
        csrw    sscratch, t0
        la      t0, trap_entry
        csrw    stvec, t0
        sret

user_load:
        probe   "lw a0, 0(a0)", "lw a1, 0(a1)"
user_store:
        probe   "sw a1, 0(a0)"
user_jump:
        probe   "jalr a1, 0(a0)", "li a1, 0"
check_marks:
        .irp    n, 1,2,3,4,5,6,7,8,9,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31
        addi    x\n, x\n, -MARK * \n
        beqz    x\n, 1f
        addi    a1, x\n, MARK * \n
        li      a7, \n
        ecall
1:
        .endr
        ecall

probe_ended:
        bnez    a7, 1f
        say     "done"
        j       next_step
1:      mv      a0, a7
        say     "a register changed: number and value"
        j       next_step
