# Catches an expiry, opens the file again, and goes on. Run it as root: it labels a file for itself.
#
#   tick       +0  +1  +2  +3  +4
#   the label  ========------------        the handler renews it
#   loads      ok  ok  !ok ok  !ok
        .include "timps.inc"

        .equ    LEASE, 2                # ticks
        .equ    LOADS, 5
        .equ    WINDOW, 0x30000000      # where the file is mapped

        .section .rodata
path:   .asciz  "/tmp/expiry-example"
root:   .asciz  "root"
text:   .asciz  "A"
loaded: .asciz  "tick %u: loaded %c\n"
caught: .asciz  "the page has expired; opening the file again"
not_root:
        .asciz  "only root may label a file"

        .data
action: .word   on_fault, SA_SIGINFO, 0, 0

        .text
# main() -> does not return
main:   la      a0, path
        li      a1, O_WRONLY | O_CREAT
        li      a2, 0644
        call    open
        la      a1, text
        call    dprintf
        call    open_window
        li      a0, SIGSEGV
        la      a1, action
        li      a2, 0
        call    sigaction
        li      s0, LOADS
1:      call    now
        mv      s1, a0
        li      t0, WINDOW
        lbu     a2, 0(t0)               # if this faults, it runs again when the handler returns
        la      a0, loaded
        mv      a1, s1
        call    printf
        addi    s0, s0, -1
        beqz    s0, 2f
        addi    a0, s1, 1
        call    sleep_until
        j       1b
2:      la      a0, path
        call    unlink
        li      a0, 0
        tail    exit

# on_fault(a0 signal, a1 its record). The kernel saves every register around a handler.
on_fault:
        lw      t0, SIGINFO_CODE(a1)
        li      t1, SEGV_EXPIRED
        beq     t0, t1, 1f
        tail    abort                   # some other fault
1:      mv      s0, ra
        la      a0, caught
        call    puts
        mv      ra, s0
        j       open_window

# open_window(): labels the file from now on, and maps it. An access that has ended stays ended, so it opens afresh.
open_window:
        addi    sp, sp, -16
        sw      ra, 12(sp)
        call    now
        mv      a1, a0
        addi    a2, a0, LEASE
        la      a0, path
        call    set_label
        bltz    a0, 1f
        la      a0, root
        la      a1, path
        li      a2, MODE_R | MODE_W
        li      a3, REL_WITHIN          # while now is within the label
        li      a4, REL_ANY
        li      a5, REL_ANY
        call    set_grant
        la      a0, path
        li      a1, O_RDONLY
        call    open
        sw      a0, 0(sp)
        mv      a4, a0
        li      a0, WINDOW
        li      a1, PAGE_SIZE
        li      a2, PROT_READ
        li      a3, MAP_SHARED | MAP_FIXED
        li      a5, 0
        call    mmap
        lw      a0, 0(sp)
        call    close
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret
1:      la      a0, path
        call    unlink
        la      a0, not_root
        tail    fail
