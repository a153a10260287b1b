# What cp, mv and ln share: their operands are SOURCE TARGET, or SOURCE... DIRECTORY.
        .include "utility.inc"

        .section .rodata
no_letters:
        .asciz  ""
twice:  .asciz  "%s: an earlier operand has the same name"
both:   .asciz  "%s to %s"

        .bss
        .balign 4
sources:
        .zero   4
subject:
        .zero   2 * PATH_MAX

        .text
# run_transfers(a0 argv, a1 usage, a2 routine): calls routine(source, target) for each source, and exits.
# The routine gives 0, or a -errno to be reported.
        .weak   run_transfers
run_transfers:
        mv      s3, a2
        mv      a2, a1
        la      a1, no_letters
        li      a3, 2
        call    take_options
        sw      a0, sources, t0
        mv      s0, a0                  # s0: the next source
        mv      s1, a0                  # s1: the last operand's place
1:      addi    s1, s1, 4
        lw      t0, 4(s1)
        bnez    t0, 1b
        lw      a0, 0(s1)
        call    file_type
        if_is   a0, S_IFDIR, into_directory
        lw      a1, 0(s1)
        addi    t0, s0, 4
        beq     t0, s1, 3f
        bltz    a0, 2f
        li      a0, -ENOTDIR
2:      tail    abandon_utility
3:      lw      a0, 0(s0)
        mv      a2, s3
        call    transfer
        j       done
into_directory:
        mv      a0, s0
        call    repeats_name
        beqz    a0, 4f
        la      a0, twice               # it would replace the file that has just arrived
        lw      a1, 0(s0)
        call    report_failure
        j       5f
4:      lw      a0, 0(s1)
        lw      a1, 0(s0)
        call    path_within
        mv      s2, a0
        lw      a0, 0(s0)
        mv      a1, s2
        mv      a2, s3
        call    transfer
        mv      a0, s2
        call    free
5:      addi    s0, s0, 4
        bne     s0, s1, into_directory
done:   li      a0, 0
        tail    exit_utility

# transfer(a0 source, a1 target, a2 routine): once the source is known to exist, an error may concern either path.
transfer:
        enter   ra, s0, s1, s2
        mv      s0, a0
        mv      s1, a1
        mv      s2, a2
        call    file_type
        mv      a1, s0
        bltz    a0, 1f
        la      a0, subject
        li      a1, 2 * PATH_MAX
        la      a2, both
        mv      a3, s0
        mv      a4, s1
        call    snprintf
        mv      a0, s0
        mv      a1, s1
        jalr    s2
        la      a1, subject
1:      call    report_if_error
        leave   ra, s0, s1, s2

# repeats_name(a0 a source's place among the operands) -> a0 1 if one before it has the same last name, else 0
repeats_name:
        enter   ra, s0, s1, s2
        mv      s0, a0
        lw      a0, 0(s0)
        call    last_name
        mv      s1, a0
        mv      s2, a1
1:      lw      t0, sources
        li      a0, 0
        beq     s0, t0, 2f
        addi    s0, s0, -4
        lw      a0, 0(s0)
        call    last_name
        bne     a1, s2, 1b
        mv      a1, s1
        mv      a2, s2
        call    memcmp
        bnez    a0, 1b
        li      a0, 1
2:      leave   ra, s0, s1, s2
