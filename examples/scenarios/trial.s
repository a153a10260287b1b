# Works once a tick, for ever. It has no licence check to remove: its own code expires, and the next fetch faults.

        .section .rodata
report: .asciz  "tick %u: working\n"

        .text
# main() -> does not return
        .globl  main
main:   call    now
        mv      s0, a0                  # s0: this tick
        la      a0, report
        mv      a1, s0
        call    printf
        addi    a0, s0, 1
        call    sleep_until
        j       main
