# Printing a line.

        .section .rodata
line:   .asciz  "%s\n"

        .text
# puts(a0 string) -> a0 the number of bytes written with the newline that it adds, or -errno
        .weak   puts
puts:   mv      a1, a0
        la      a0, line
        tail    __printf
