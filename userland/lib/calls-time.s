# System calls on the clock.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# now() -> a0 the tick
        .globl  now
now:    li      a7, SYS_now
        ecall
        ret

# sleep_until(a0 tick) -> a0 0, as that tick begins
        .globl  sleep_until
sleep_until:
        li      a7, SYS_sleep_until
        ecall
        ret

# expiry(a0 address) -> a0 the tick at which its mapping ends, or 0 if never
        .globl  expiry
expiry: li      a7, SYS_expiry
        ecall
        ret
