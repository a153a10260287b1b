# Two threads add to one counter. The atomic instruction loses no addition.
# Try lw, addi and sw in its place: the timer can switch threads between the three.
        .equ    ROUNDS, 500000
        .equ    STACK_SIZE, 4096

        .section .rodata
format: .asciz  "2 threads counted to %d\n"

        .bss
        .balign 16
stack:  .zero   STACK_SIZE              # threads share all memory, but each needs its own stack
stack_top:
counter:
        .zero   4
thread: .zero   4                       # the second thread's id, until it ends

        .text
# main() -> does not return
main:   la      a0, thread
        la      a1, count
        li      a2, ROUNDS
        la      a3, stack_top
        call    thread_start
        li      a0, ROUNDS              # the first thread counts too
        call    count
        la      a0, thread
        call    thread_join
        la      a0, format
        lw      a1, counter
        call    printf
        li      a0, 0
        tail    exit

# count(a0 how many times)
count:  la      t0, counter
        li      t1, 1
1:      amoadd.w zero, t1, (t0)
        addi    a0, a0, -1
        bnez    a0, 1b
        ret
