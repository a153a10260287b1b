# false: fails.
        .include "timps.inc"

        .text
# main() -> a0 the status
        .globl  main
main:   li      a0, EXIT_FAILURE
        ret
