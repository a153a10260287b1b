# kill [-SIGNAL] PID...: sends a signal, SIGTERM unless another is given by name or number.
        .include "timps.inc"

        .equ    PREFIX_LENGTH, 3

        .section .rodata
usage:  .asciz  "kill [-SIGNAL] PID...\nSIGNAL is a number or a name, such as 9, KILL or SIGKILL."
prefix: .asciz  "SIG"
bad_signal:
        .asciz  "%s: no such signal"
bad_pid:
        .asciz  "%s: not a process id"

# Adds a row to the table for each name, and puts the name's text in another section.
        .macro  signals names:vararg
        .irp    name, \names
        .word   name_\name, SIG\name
        .section .rodata
name_\name:
        .asciz  "\name"
        .data
        .endr
        .endm

        .data
number: .word   0
table:  signals HUP, INT, QUIT, ILL, TRAP, ABRT, BUS, FPE, KILL, USR1, SEGV, USR2, PIPE, ALRM, TERM, STKFLT
        signals CHLD, CONT, STOP, TSTP, TTIN, TTOU, URG, XCPU, XFSZ, VTALRM, PROF, WINCH, IO, PWR, SYS
        .word   0

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   addi    s0, a1, 4               # s0: the next argument
        li      s1, SIGTERM             # s1: the signal
        li      s2, 0                   # s2: the status
        lw      a0, 0(s0)
        beqz    a0, misused
        lbu     t0, 0(a0)
        li      t1, '-'
        bne     t0, t1, next
        addi    a0, a0, 1
        call    signal_or_fail
        mv      s1, a0
        addi    s0, s0, 4
        lw      t0, 0(s0)
        beqz    t0, misused
next:   lw      s3, 0(s0)               # s3: the text of a pid
        beqz    s3, done
        addi    s0, s0, 4
        mv      a0, s3
        la      a1, number
        call    parse_unsigned
        bltz    a0, not_a_pid
        lw      a0, number
        blez    a0, not_a_pid           # the call would take it for a whole group
        mv      a1, s1
        call    kill
        beqz    a0, next
        mv      a1, s3
        call    complain_about
        j       failed
not_a_pid:
        la      a0, bad_pid
        mv      a1, s3
        call    complain
failed: li      s2, EXIT_FAILURE
        j       next
done:   mv      a0, s2
        tail    exit
misused:
        la      a0, usage
        tail    fail_with_usage

# signal_or_fail(a0 text) -> a0 the signal that it names. Bad text ends the program with a message.
signal_or_fail:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 8(sp)
        mv      a1, sp
        call    parse_unsigned
        bltz    a0, 1f
        lw      a0, 0(sp)
        li      t0, SIGSYS
        bleu    a0, t0, 4f
        j       3f
1:      lw      a0, 8(sp)
        la      a1, prefix
        li      a2, PREFIX_LENGTH
        call    strncmp
        lw      a1, 8(sp)
        bnez    a0, 2f
        addi    a1, a1, PREFIX_LENGTH
2:      la      a0, table
        call    value_of_name
        bnez    a0, 4f
3:      la      a0, bad_signal
        lw      a1, 8(sp)
        tail    fail
4:      lw      ra, 12(sp)
        addi    sp, sp, 16
        ret
