# System calls on the clock.
# The arguments are already where the kernel wants them, so a stub only adds the number. A failure gives -errno.
        .include "timps.inc"

        .text
# now() -> a0 the tick
        .weak   now
        .globl  __now
__now:
now:    li      a7, SYS_now
        ecall
        ret

# sleep_until(a0 tick) -> a0 0, as that tick begins
        .weak   sleep_until
sleep_until:
        li      a7, SYS_sleep_until
        ecall
        ret

# expiry(a0 address) -> a0 the tick at which its mapping ends, or 0 if never
        .weak   expiry
expiry: li      a7, SYS_expiry
        ecall
        ret

# open_for(a0 directory or AT_FDCWD, a1 path, a2 flags, a3 ticks) -> a0 a descriptor that ends after so many ticks
        .weak   open_for
open_for:
        li      a7, SYS_open_for
        ecall
        ret

# clock_gettime64(a0 clock, a1 address for the time) -> a0 0
        .weak   clock_gettime64
clock_gettime64:
        li      a7, SYS_clock_gettime64
        ecall
        ret

# clock_nanosleep_time64(a0 clock, a1 0 or TIMER_ABSTIME, a2 time, a3 address for what remains, or 0) -> a0 0
        .weak   clock_nanosleep_time64
clock_nanosleep_time64:
        li      a7, SYS_clock_nanosleep_time64
        ecall
        ret
