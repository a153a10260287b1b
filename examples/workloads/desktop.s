# A desktop-like workload: few opens, and many accesses after each.
# An editor opens three documents in turn, and lays each one out afresh after every keystroke.
#   timps schemes --policy examples/workloads/desktop.toml --as alice examples/workloads/desktop.s
#
# 3 opens, and 3 documents x 50 keystrokes x 256 bytes = 38,400 accesses.

        .include "timps.inc"
        .include "files.inc"

        .equ    KEYSTROKES, 50
        .equ    DOCUMENT_BYTES, 256

        .section .rodata
letter: .asciz  "/documents/letter"
notes:  .asciz  "/documents/notes"
recipe: .asciz  "/documents/recipe"
report: .asciz  "laid out %u lines\n"
        .balign 4
documents:
        .word   letter, notes, recipe, 0

        .text
# main() -> never returns. s0 = the next document, s1 = its page, s2 = keystrokes left, s3 = lines so far.
main:   la      s0, documents
        li      s3, 0
edit:   lw      a0, 0(s0)
        beqz    a0, finish
        call    map_file
        mv      s1, a0
        li      s2, KEYSTROKES
keystroke:
        mv      a0, s1
        call    count_lines
        add     s3, s3, a0
        addi    s2, s2, -1
        bnez    s2, keystroke
        mv      a0, s1
        call    unmap_file
        addi    s0, s0, 4
        j       edit

finish: la      a0, report
        mv      a1, s3
        call    printf
        li      a0, 0
        call    exit

# count_lines(a0 = a document) -> a0 = the newlines in it. It loads each of DOCUMENT_BYTES bytes once.
count_lines:
        mv      t0, a0
        addi    t1, a0, DOCUMENT_BYTES
        li      t2, '\n'
        li      a0, 0
1:      lbu     t3, 0(t0)
        bne     t3, t2, 2f
        addi    a0, a0, 1
2:      addi    t0, t0, 1
        bne     t0, t1, 1b
        ret
