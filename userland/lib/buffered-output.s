# The standard output, written a block at a time. If a write fails, the program ends with a message.
        .include "utility.inc"

        .section .rodata
output: .asciz  "cannot write the output"

        .bss
        .balign 4
used:   .zero   4
block:  .zero   BLOCK_SIZE

        .text
# buffer_byte(a0 byte)
        .weak   buffer_byte
buffer_byte:
        lw      t0, used
        la      t1, block
        add     t1, t1, t0
        sb      a0, 0(t1)
        addi    t0, t0, 1
        sw      t0, used, t1
        if_is   t0, BLOCK_SIZE, flush
        ret

# buffer_flush(): writes what has been collected.
        .weak   buffer_flush
buffer_flush:
flush:  la      a0, block
        lw      a1, used
        sw      zero, used, t0
        bnez    a1, write_out
        ret

# write_output(a0 bytes, a1 count): writes at once, so the buffer must be empty.
        .weak   write_output
write_output:
write_out:
        enter   ra
        mv      a2, a1
        mv      a1, a0
        li      a0, STDOUT
        call    write_all
        bltz    a0, 1f
        leave   ra
1:      la      a1, output
        tail    abandon_utility

# buffer_format(a0 format, a1 to a7 values): as printf.
        .weak   buffer_format
buffer_format:
        enter   ra, a1, a2, a3, a4, a5, a6, a7
        mv      a2, a0
        la      a0, sink
        addi    a3, sp, 4               # the saved registers are the array of values
        call    __format
        leave   ra

# sink(a0 unused, a1 byte)
sink:   mv      a0, a1
        j       buffer_byte
