# The reader: prompts, and fetches the next line.

        .section .rodata
prompt: .asciz  "%s$ "
nothing:
        .asciz  ""
line_too_long:
        .asciz  "the line is too long (the limit is %u bytes)"
line_not_text:
        .asciz  "the line is not text: it holds a NUL byte"
cannot_read:
        .asciz  "cannot read a command"

        .bss
line:   .zero   LINE_MAX + 1
user:   .zero   NAME_MAX + 1

        .text
# next_line() -> a0 the line, or 0 at the end of the input. It reports and skips a line that it cannot take whole.
next_line:
        addi    sp, sp, -16
        sw      ra, 12(sp)
1:      call    show_prompt
        li      a0, STDIN
        la      a1, line
        li      a2, LINE_MAX + 1
        call    read_line
        bgtz    a0, 4f
        beqz    a0, 3f
        mv      t0, a0
        la      a0, line_too_long
        li      t1, -E2BIG
        beq     t0, t1, 2f
        la      a0, line_not_text
        li      t1, -EILSEQ
        beq     t0, t1, 2f
        mv      a0, t0
        la      a1, cannot_read
        call    fail_about
2:      li      a1, LINE_MAX
        call    complain
        j       1b
3:      lw      a0, interactive
        beqz    a0, 5f
        la      a0, nothing             # end the prompt's line
        call    puts
        li      a0, 0
        j       5f
4:      la      a0, line
5:      lw      ra, 12(sp)
        addi    sp, sp, 16
        ret

# show_prompt(): on a terminal, takes the foreground from the last command and prints "NAME$ ".
show_prompt:
        lw      t0, interactive
        beqz    t0, 1f
        addi    sp, sp, -16
        sw      ra, 12(sp)
        li      a0, NOBODY
        call    set_foreground
        la      a0, user
        li      a1, NAME_MAX + 1
        call    whoami
        la      a0, prompt
        la      a1, user
        call    printf
        lw      ra, 12(sp)
        addi    sp, sp, 16
1:      ret
