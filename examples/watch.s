# Maps the file that its argument names, and reads it once a tick until the MMU refuses.
#   timps run --policy examples/exam.toml --as alice --start 55 examples/watch.s /exam.txt

        .include "timps.inc"

        .section .rodata
usage:  .asciz  "usage: watch FILE"
refusal:
        .asciz  "cannot map the file: error %d\n"
report: .asciz  "tick %u: the first byte is '%c', and ex is %u\n"

        .text
# main(a0 = argc, a1 = argv). It returns only if it cannot begin.
main:   addi    sp, sp, -16
        sw      ra, 12(sp)
        li      t0, 2
        bne     a0, t0, misused

        # The initial access phase: the kernel consults the matrix, and works out ex.
        lw      a1, 4(a1)
        li      a0, AT_FDCWD
        li      a2, O_RDONLY
        li      a7, SYS_openat
        ecall
        bltz    a0, refused
        mv      a4, a0
        li      a0, 0
        li      a1, 4096
        li      a2, PROT_READ
        li      a3, MAP_SHARED
        li      a5, 0
        li      a7, SYS_mmap2
        ecall
        bltz    a0, refused
        mv      s0, a0                  # s0 = the page

        # The allowed access phase: the kernel takes no part in this load. At tick ex it faults.
look:   lbu     a2, 0(s0)
        mv      a0, s0
        li      a7, SYS_expiry
        ecall
        mv      a3, a0
        li      a7, SYS_now
        ecall
        mv      s1, a0                  # s1 = this tick
        mv      a1, a0
        la      a0, report
        call    printf
        addi    a0, s1, 1
        li      a7, SYS_sleep_until
        ecall
        j       look

refused:
        neg     a1, a0
        la      a0, refusal
        call    printf
        j       failed
misused:
        la      a0, usage
        call    puts
failed: li      a0, 1
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret
