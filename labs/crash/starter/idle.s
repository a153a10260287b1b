# A program that does nothing, for `timps run` to run once it has loaded replay.ts.
main:   li      a0, 0
        ret
