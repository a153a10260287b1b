# The built-in commands. They change the shell's own process, which no child could do for it.

        .equ    STATUS_MAX, 255

        .section .rodata
cd_name:
        .asciz  "cd"
exit_name:
        .asciz  "exit"
home_name:
        .asciz  "HOME"
cd_failed:
        .asciz  "cd: %s: %s"
cd_usage:
        .asciz  "usage: cd [DIRECTORY]"
no_home:
        .asciz  "cd: HOME is not set"
exit_usage:
        .asciz  "usage: exit [STATUS], with a STATUS from 0 to 255"
        .balign 4
builtins:
        .word   cd_name, builtin_cd
        .word   exit_name, builtin_exit
        .word   0

        .text
# builtin_cd(a0 argc, a1 argv) -> a0 status
builtin_cd:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        addi    t0, a0, -2
        la      a0, cd_usage
        bgtz    t0, 2f
        lw      s0, 4(a1)               # s0: the directory
        bnez    s0, 1f
        la      a0, home_name
        call    getenv
        mv      s0, a0
        la      a0, no_home
        beqz    s0, 2f
1:      mv      a0, s0
        call    chdir
        beqz    a0, 3f
        neg     a0, a0
        call    strerror
        mv      a2, a0
        la      a0, cd_failed
        mv      a1, s0
2:      call    complain
        li      a0, EXIT_FAILURE
3:      lw      ra, 12(sp)
        lw      s0, 8(sp)
        addi    sp, sp, 16
        ret

# builtin_exit(a0 argc, a1 argv) -> a0 1 if the arguments are wrong; otherwise it does not return
builtin_exit:
        addi    sp, sp, -16             # 0(sp): the status
        sw      ra, 12(sp)
        li      t0, 2
        bgt     a0, t0, 2f
        lw      a0, 4(a1)
        beqz    a0, 1f
        mv      a1, sp
        call    parse_unsigned
        bltz    a0, 2f
        lw      a0, 0(sp)
        li      t0, STATUS_MAX
        bgtu    a0, t0, 2f
1:      call    exit
2:      la      a0, exit_usage
        call    complain
        li      a0, EXIT_FAILURE
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret
