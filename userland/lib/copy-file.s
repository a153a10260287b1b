# Copying a file's bytes, for cp, and for mv between file systems.
        .include "utility.inc"

        .section .rodata
itself: .asciz  "%s: the source and the target are the same file"

        .bss
block:  .zero   BLOCK_SIZE

        .text
# copy_file_to(a0 source, a1 target) -> a0 0 if it copied, -errno, or 1 if it has reported that the two are one file
# The target is not touched until the source is open.
        .weak   copy_file_to
copy_file_to:
        enter   ra, s0, s1, s2
        mv      s1, a1
        call    open_to_read
        bltz    a0, 5f
        mv      s0, a0                  # s0: the source
        mv      a1, s1
        call    is_file_at
        beqz    a0, 1f
        la      a0, itself
        mv      a1, s1
        call    report_failure
        li      s2, 1
        j       4f
1:      mv      a0, s1
        li      a1, O_WRONLY | O_CREAT | O_TRUNC
        li      a2, NEW_FILE_MODE
        call    open
        mv      s2, a0                  # s2: the result
        bltz    a0, 4f
        mv      s1, a0                  # s1: the target
2:      mv      a0, s0
        la      a1, block
        li      a2, BLOCK_SIZE
        call    read
        blez    a0, 3f
        mv      a2, a0
        mv      a0, s1
        la      a1, block
        call    write_all
        beqz    a0, 2b
3:      mv      s2, a0
        mv      a0, s1
        call    close
4:      mv      a0, s0
        call    close
        mv      a0, s2
5:      leave   ra, s0, s1, s2
