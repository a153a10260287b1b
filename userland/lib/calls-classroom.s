# The classroom calls. Their sbrk is in sbrk.s.
        .include "timps.inc"

        .text
# print_integer(a0 number)
        .weak   print_integer
print_integer:
        li      a7, SYS_print_integer
        ecall
        ret

# print_string(a0 string)
        .weak   print_string
print_string:
        li      a7, SYS_print_string
        ecall
        ret

# print_character(a0 character)
        .weak   print_character
print_character:
        li      a7, SYS_print_character
        ecall
        ret

# read_integer() -> a0 the number on the next line
        .weak   read_integer
read_integer:
        li      a7, SYS_read_integer
        ecall
        ret

# read_string(a0 buffer, a1 its size)
        .weak   read_string
read_string:
        li      a7, SYS_read_string
        ecall
        ret

# read_character() -> a0 the next character
        .weak   read_character
read_character:
        li      a7, SYS_read_character
        ecall
        ret

# exit_success(): exits with status 0.
        .weak   exit_success
exit_success:
        li      a7, SYS_exit_success
        ecall
