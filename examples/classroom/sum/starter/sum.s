# sum: a0 = n. Returns 1 + 2 + ... + n in a0.
        .globl sum
sum:    li   a0, -1             # Your code goes here.
        ret
