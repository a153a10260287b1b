# Two processes and a pipe. The child writes; the parent copies what it reads to the screen.
        .include "timps.inc"

        .equ    BUFFER_SIZE, 64

        .section .rodata
text:   .asciz  "This line went through a pipe.\n"

        .bss
        .balign 4
ends:   .zero   8                       # two descriptors: to read, and to write
buffer: .zero   BUFFER_SIZE

        .text
# main() -> does not return
main:   la      a0, ends
        call    pipe
        lw      s0, ends
        lw      s1, ends + 4
        call    fork                    # returns twice: 0 in the child, its pid in the parent
        beqz    a0, child

        mv      a0, s1                  # without this close, the read below would wait for ever:
        call    close                   # a pipe ends only when nobody can write to it
1:      mv      a0, s0
        la      a1, buffer
        li      a2, BUFFER_SIZE
        call    read
        blez    a0, 2f
        mv      a2, a0
        li      a0, STDOUT
        la      a1, buffer
        call    write
        j       1b
2:      li      a0, 0
        call    wait                    # collects the child, which would stay a zombie
        j       done

child:  mv      a0, s1
        la      a1, text
        call    dprintf
done:   li      a0, 0
        tail    exit
