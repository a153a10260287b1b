# cat [FILE...]: copies files, or the standard input, to the standard output.
# The policy can stop it twice: the open may be refused (-EACCES), and a later read may find the grant over (-ETIME).
        .include "timps.inc"

        .equ    BUFFER_SIZE, 4096

        .section .rodata
input:  .asciz  "standard input"

        .bss
buffer: .zero   BUFFER_SIZE

        .text
# main(a0 argc, a1 argv) -> does not return: exits with 1 if any file failed, else 0
        .globl  main
main:   addi    s0, a1, 4               # s0: the next argument
        li      s1, 0                   # s1: the status
        lw      t0, 0(s0)
        bnez    t0, 1f
        li      a0, STDIN
        call    copy
        beqz    a0, 2f
        la      a1, input
        tail    fail_about
1:      lw      s2, 0(s0)
        beqz    s2, 2f
        addi    s0, s0, 4
        mv      a0, s2
        call    copy_file
        beqz    a0, 1b
        mv      a1, s2
        call    complain_about
        li      s1, EXIT_FAILURE
        j       1b
2:      mv      a0, s1
        tail    exit

# copy_file(a0 path) -> a0 0 or -errno
copy_file:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        sw      s1, 4(sp)
        li      a1, O_RDONLY
        call    open
        bltz    a0, 1f
        mv      s0, a0
        call    copy
        mv      s1, a0
        mv      a0, s0
        call    close
        mv      a0, s1
1:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        lw      s1, 4(sp)
        addi    sp, sp, 16
        ret

# copy(a0 descriptor) -> a0 0 at its end, or the -errno of a read
copy:   addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        mv      s0, a0
1:      mv      a0, s0
        la      a1, buffer
        li      a2, BUFFER_SIZE
        call    read
        blez    a0, 2f
        mv      a2, a0
        li      a0, STDOUT
        la      a1, buffer
        call    write_all
        call    check_output
        j       1b
2:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        addi    sp, sp, 16
        ret
