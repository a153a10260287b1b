# What the three programs share: a table that is far larger than RAM, and their start and end.

        .equ    PAGE_SHIFT, 12
        .equ    TABLE_PAGES, 256

        .bss
        .balign 1 << PAGE_SHIFT
table:  .zero   TABLE_PAGES << PAGE_SHIFT

        .section .rodata
report: .asciz  "checksum %d\n"

        .text
# main(a0 argc, a1 argv): seeds rand from the argument, if there is one, and prints the result of work.
main:   lw      a0, 4(a1)
        beqz    a0, 1f
        call    atoi
        call    srand
1:      call    work
        mv      a1, a0
        la      a0, report
        call    printf
        li      a0, 0
        tail    exit

# visit(a0 page of the table) -> a0 how often it has been visited
visit:  la      t0, table
        slli    a0, a0, PAGE_SHIFT
        add     t0, t0, a0
        lw      a0, 0(t0)
        addi    a0, a0, 1
        sw      a0, 0(t0)
        ret
