# A check for programs whose whole job is to print.

        .section .rodata
output: .asciz  "cannot write the output"

        .text
# check_output(a0 the result of printf, puts or write_all): returns if it is no error, else exits with a message.
        .weak   check_output
check_output:
        bltz    a0, 1f
        ret
1:      la      a1, output
        tail    __fail_about
