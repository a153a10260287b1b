# The values behind a $. The shell has no variables of its own: each is in the environment, for commands to inherit.

        .equ    NUMBER_SIZE, 12

        .section .rodata
number_format:
        .asciz  "%u"
out_of_memory:
        .asciz  "out of memory for variables"

        .bss
        .balign 4
last_status:
        .zero   4                       # $?
last_job:
        .zero   4                       # $!, or 0 before the first job
number: .zero   NUMBER_SIZE

        .text
# adopt_environment(): moves the environment to the heap, where it can change.
adopt_environment:
        enter   s0
        lw      s0, environ
        li      a0, 1
        li      a1, 4
        call    calloc
        beqz    a0, no_memory
        sw      a0, environ, t0
1:      lw      a0, 0(s0)
        beqz    a0, 2f
        call    set_variable
        addi    s0, s0, 4
        j       1b
2:      leave   s0

# set_variable(a0 "NAME=VALUE"): puts a copy in the environment.
set_variable:
        enter   s0, s1
        call    strdup
        beqz    a0, no_memory
        mv      s0, a0
        mv      a1, a0
1:      lbu     t1, 0(a1)
        addi    a1, a1, 1
        beqz    t1, 2f
        if_not  t1, '=', 1b
2:      sub     a1, a1, a0
        addi    a1, a1, -1
        call    find_variable
        mv      s1, a0                  # s1: its place in the environment
        lw      a0, 0(s1)
        beqz    a0, 3f
        call    free
        j       4f
3:      lw      a0, environ
        sub     s1, s1, a0
        addi    a1, s1, 8               # room for this entry and the 0 after it
        call    realloc
        beqz    a0, no_memory
        sw      a0, environ, t0
        add     s1, a0, s1
        sw      zero, 4(s1)
4:      sw      s0, 0(s1)
        leave   s0, s1
no_memory:
        la      a0, out_of_memory
        tail    fail

# find_variable(a0 name, a1 its length) -> a0 its place in the environment, or that of the final 0
find_variable:
        enter   s0, s1, s2
        mv      s1, a0
        mv      s2, a1
        lw      s0, environ
        addi    s0, s0, -4
1:      addi    s0, s0, 4
        lw      a0, 0(s0)
        beqz    a0, 2f
        mv      a1, s1
        mv      a2, s2
        call    strncmp
        bnez    a0, 1b
        lw      t1, 0(s0)
        add     t1, t1, s2
        lbu     t1, 0(t1)
        if_not  t1, '=', 1b
2:      mv      a0, s0
        leave   s0, s1, s2

# value_of_parameter(a0 name, a1 its length) -> a0 its value, which is empty if it is not set
value_of_parameter:
        enter   s0
        lbu     t1, 0(a0)
        lw      a2, last_status
        if_is   t1, '?', 2f
        lw      a2, shell_pid
        if_is   t1, '$', 2f
        lw      a2, argument_count
        if_is   t1, COMMENT_SIGN, 2f
        if_is   t1, '!', 1f
        addi    t1, t1, -'0'
        li      t0, DIGITS
        bltu    t1, t0, 3f
        mv      s0, a1
        call    find_variable
        lw      a0, 0(a0)
        beqz    a0, 4f
        add     a0, a0, s0
        addi    a0, a0, 1               # past the =
        j       5f
1:      lw      a2, last_job
        beqz    a2, 4f
2:      la      a0, number
        la      a1, number_format
        call    sprintf
        la      a0, number
        j       5f
3:      bgt     t1, a2, 4f              # an argument
        lw      a0, arguments
        slli    t1, t1, 2
        add     a0, a0, t1
        lw      a0, 0(a0)
        bnez    a0, 5f
4:      la      a0, nothing
5:      leave   s0
