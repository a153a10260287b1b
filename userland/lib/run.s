# Running a command, and waiting for its end.
        .include "timps.inc"

        .equ    PATH_SIZE, 272          # "/bin/", a name and a NUL, rounded up to keep sp aligned

        .section .rodata
bin:    .asciz  "/bin/"
not_found:
        .asciz  "%s: command not found (help lists the commands)"

        .text
# run_or_exit(a0 argv, a1 envp): replaces this program with argv[0], which is looked for in /bin unless it has a slash.
# It does not return, and so saves no register: on failure it says why, and exits with status 126 or 127.
        .weak   run_or_exit
run_or_exit:
        addi    sp, sp, -PATH_SIZE
        mv      s0, a0
        mv      s1, a1
        lw      s2, 0(s0)               # s2: the command's name
        mv      s3, s2                  # s3: its path
        mv      a0, s2
        li      a1, '/'
        call    __strchr
        bnez    a0, 1f
        mv      a0, s2
        call    __strlen
        beqz    a0, 2f
        li      t0, NAME_MAX
        bgtu    a0, t0, 2f
        mv      a0, sp
        la      a1, bin
        call    __stpcpy
        mv      a1, s2
        call    __stpcpy
        mv      s3, sp
1:      mv      a0, s3
        mv      a1, s0
        mv      a2, s1
        call    __execve
        li      t0, -ENOENT
        beq     a0, t0, 2f
        mv      a1, s2
        call    __complain_about
        li      a0, EXIT_CANNOT_RUN
        tail    __exit
2:      la      a0, not_found
        mv      a1, s2
        call    __complain
        li      a0, EXIT_NOT_FOUND
        tail    __exit

# wait_child(a0 its pid, or 0 for any child) -> a0 the pid of the one that ended, or -errno;
#                                               a1 its exit status, or minus the signal that killed it
        .weak   wait_child
wait_child:
        addi    sp, sp, -(SIGINFO_SIZE + 16)
        sw      ra, SIGINFO_SIZE + 12(sp)
        mv      a1, a0
        li      a0, P_PID
        bnez    a1, 1f
        li      a0, P_ALL
1:      mv      a2, sp
        li      a3, WEXITED
        li      a4, 0
        call    __waitid
        bltz    a0, 2f
        lw      a0, SIGINFO_PID(sp)
        lw      a1, SIGINFO_STATUS(sp)
        lw      t0, SIGINFO_CODE(sp)
        li      t1, CLD_EXITED
        beq     t0, t1, 2f
        neg     a1, a1
2:      lw      ra, SIGINFO_SIZE + 12(sp)
        addi    sp, sp, SIGINFO_SIZE + 16
        ret
