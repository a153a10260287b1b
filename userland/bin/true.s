# true: succeeds.

        .text
# main() -> a0 the status
        .globl  main
main:   li      a0, 0
        ret
