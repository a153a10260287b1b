# Exercises lock_try on two locks, and prints each result. The grader uses its own copy.
# Then it tries a lock that another thread sleeps on, which must not make the release forget that thread.
        .include "timps.inc"

        .equ    STACK_SIZE, 1024

        .macro  on lock, routine
        la      a0, \lock
        call    \routine
        .endm

        .macro  try lock
        on      \lock, lock_try
        li      a7, SYS_print_integer
        ecall
        .endm

        .bss
        .balign 16
        .zero   STACK_SIZE
stack_top:
first:  .zero   4
second: .zero   4
thread: .zero   4

        .text
        .globl  main
# main() -> does not return
main:   try     first                   # 1
        try     first                   # 0
        try     second                  # 1
        on      first, lock_release
        try     second                  # 0
        on      first, lock_acquire
        try     first                   # 0

        la      a1, lock_acquire
        la      a2, first
        la      a3, stack_top
        on      thread, thread_start
        call    now
        addi    a0, a0, 1
        call    sleep_until
        try     first                   # 0
        on      first, lock_release
        on      thread, thread_join
        try     first                   # 0: the thread ended with the lock held
        li      a0, 0
        tail    exit
