# What tail.s and cmp.s share: opening an input, writing, and ending with a message.
        .include "timps.inc"

        .equ    EXIT_TROUBLE, 2

        .text
# open_input(a0 name) -> a0 a descriptor, or -errno. The name "-" is standard input.
open_input:
        lbu     t0, 0(a0)
        li      t1, '-'
        bne     t0, t1, 1f
        lbu     t0, 1(a0)
        bnez    t0, 1f
        li      a0, STDIN
        ret
1:      mv      a1, a0
        li      a0, AT_FDCWD
        li      a2, O_RDONLY
        li      a7, SYS_openat
        ecall
        ret

# write_bytes(a0 descriptor, a1 bytes, a2 count) -> a0 0, or -errno. One write may take only a part.
write_bytes:
        mv      t0, a0
1:      beqz    a2, 2f
        mv      a0, t0
        li      a7, SYS_write
        ecall
        bltz    a0, 3f
        add     a1, a1, a0
        sub     a2, a2, a0
        j       1b
2:      li      a0, 0
3:      ret

# write_text(a0 descriptor, a1 string) -> a0 0, or -errno
write_text:
        mv      a2, a1
1:      lbu     t0, 0(a2)
        beqz    t0, 2f
        addi    a2, a2, 1
        j       1b
2:      sub     a2, a2, a1
        j       write_bytes

# give_up(a0 message, a1 name) -> does not return. Writes both and a newline to standard error, and exits with 2.
give_up:
        mv      s0, a1
        mv      a1, a0
        li      a0, STDERR
        call    write_text
        li      a0, STDERR
        mv      a1, s0
        call    write_text
        li      a0, STDERR
        la      a1, newline
        call    write_text
        li      a0, EXIT_TROUBLE
# leave(a0 status) -> does not return
leave:  li      a7, SYS_exit_group
        ecall

        .section .rodata
newline:
        .asciz  "\n"
