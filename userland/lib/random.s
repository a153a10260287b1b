# Pseudo-random numbers, from a linear congruential generator with the constants of the C standard's example.

        .equ    MULTIPLIER, 1103515245
        .equ    INCREMENT, 12345

        .data
        .balign 4
state:  .word   1

        .text
# srand(a0 seed): starts the sequence that belongs to the seed.
        .weak   srand
srand:  sw      a0, state, t0
        ret

# rand() -> a0 a number from 0 to 32767
        .weak   rand
rand:   lw      a0, state
        li      t0, MULTIPLIER
        mul     a0, a0, t0
        li      t0, INCREMENT
        add     a0, a0, t0
        sw      a0, state, t0
        slli    a0, a0, 1               # bits 30 to 16, since the low bits repeat soon
        srli    a0, a0, 17
        ret
