# Writing numbers.

        .section .rodata
digits: .ascii  "0123456789abcdef"

        .text
# format_unsigned(a0 end of a buffer, a1 number, a2 base up to 16) -> a0 the first digit
# Division yields the last digit first, so the text grows backwards from the end of the buffer. No NUL is added.
        .globl  format_unsigned
format_unsigned:
        la      t0, digits
1:      remu    t1, a1, a2
        divu    a1, a1, a2
        add     t1, t0, t1
        lbu     t1, 0(t1)
        addi    a0, a0, -1
        sb      t1, 0(a0)
        bnez    a1, 1b
        ret
