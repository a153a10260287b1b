# free: prints how much of the memory and of the swap space is in use.
        .include "timps.inc"

        .section .rodata
usage:  .asciz  "free"
heading:
        .asciz  "PAGES       TOTAL       USED       FREE\n"
row:    .asciz  "%-6s %10u %10u %10u\n"
memory: .asciz  "memory"
swap:   .asciz  "swap"
traffic:
        .asciz  "%u pages swapped out, %u swapped in; a page is 4 KiB\n"

        .bss
        .balign 4
record: .zero   USAGE_SIZE

# Prints one row, from two fields of the record at s0.
        .macro  print_row name, total, used
        la      a0, row
        la      a1, \name
        lw      a2, \total(s0)
        lw      a3, \used(s0)
        sub     a4, a2, a3
        call    printf
        .endm

        .text
# main(a0 argc, a1 argv) -> does not return: exits with its status
        .globl  main
main:   li      t0, 1
        bgt     a0, t0, misused
        la      s0, record
        mv      a0, s0
        call    memory_usage
        la      a0, heading
        call    printf
        print_row memory, USAGE_FRAMES, USAGE_FRAMES_USED
        print_row swap, USAGE_SWAP, USAGE_SWAP_USED
        la      a0, traffic
        lw      a1, USAGE_SWAPPED_OUT(s0)
        lw      a2, USAGE_SWAPPED_IN(s0)
        call    printf
        call    check_output
        li      a0, 0
        tail    exit
misused:
        la      a0, usage
        tail    fail_with_usage
