# Redirections. A program just uses descriptors 0, 1 and 2; the shell changes what they stand for before it starts.

        .equ    FIRST_SAVED, SCRIPT_DESCRIPTOR + 1
        .equ    PERMISSIONS, 0666       # rw-rw-rw-, as Linux writes it; here the matrix decides

        .section .rodata
        .balign 4
open_flags:                             # by the kind of token
        .word   0, O_RDONLY, O_WRONLY | O_CREAT | O_TRUNC, O_WRONLY | O_CREAT | O_APPEND

        .text
# redirect(a0 a command's first token) -> a0 0, or -1 for an error, which it reports. It goes from left to right.
redirect:
        enter   s0, s1
        addi    s0, a0, -TOKEN_SIZE
1:      addi    s0, s0, TOKEN_SIZE
        lw      t1, TOKEN_KIND(s0)
        if_is   t1, KIND_WORD, 1b
        li      a0, 0
        li      t0, KIND_PIPE
        bge     t1, t0, 4f
        lw      a0, TOKEN_SIZE + TOKEN_TEXT(s0)
        call    expand_whole
        bltz    a0, 4f
        mv      s1, a0                  # s1: the file's name, or the digit
        lw      t1, TOKEN_KIND(s0)
        if_is   t1, KIND_COPY, 2f
        la      a1, open_flags
        slli    t1, t1, 2
        add     a1, a1, t1
        lw      a1, 0(a1)
        lw      a2, TOKEN_DESCRIPTOR(s0)
        call    open_as
        j       3f
2:      lbu     a0, 0(s1)
        addi    a0, a0, -'0'
        lw      a1, TOKEN_DESCRIPTOR(s0)
        call    dup2
3:      bgez    a0, 1b
        mv      a1, s1
        call    complain_about
        li      a0, -1
4:      leave   s0, s1

# open_as(a0 path, a1 flags, a2 descriptor) -> a0 -errno if it fails
open_as:
        enter   s0
        mv      s0, a2
        li      a2, PERMISSIONS
        call    open
        bltz    a0, 1f
        mv      a1, s0
        call    move_descriptor
1:      leave   s0

# move_descriptor(a0 descriptor, a1 its new number) -> a0 -errno if it fails
move_descriptor:
        enter   s0
        mv      s0, a0
        beq     a0, a1, 1f
        call    dup2
        bltz    a0, 1f
        mv      a0, s0
        call    close
1:      leave   s0

# save_descriptors(): copies 0 to 9 out of reach. A built-in has no child whose end would undo its redirections.
save_descriptors:
        enter   s0
        li      s0, 0
1:      addi    a0, s0, FIRST_SAVED     # whatever was inherited there must not pass for a copy
        call    close
        mv      a0, s0
        addi    a1, s0, FIRST_SAVED
        li      a2, O_CLOEXEC
        call    dup3
        addi    s0, s0, 1
        if_not  s0, DIGITS, 1b
        leave   s0

# restore_descriptors(): puts them back, and closes those that were not open.
restore_descriptors:
        enter   s0
        li      s0, 0
1:      mv      a0, s0
        call    close
        addi    a0, s0, FIRST_SAVED
        mv      a1, s0
        call    move_descriptor
        addi    s0, s0, 1
        if_not  s0, DIGITS, 1b
        leave   s0
