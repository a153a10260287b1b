# The steps that the harness takes. Each is a routine and three arguments. Add your own: the grader brings others.
        .include "machine.inc"

        .equ    PAGE, 0x40001000
        .equ    FRAME, 0x80400000

        .data
        .balign 4
        .globl  script
script: .word   poke, FRAME + 8, 0xcafe, 0
        .word   map_page, PAGE, FRAME, R | U | UNTIMED
        .word   load, PAGE + 8, PAGE, 0         # done 0000cafe 00000000
        .word   look_up, PAGE + 8, 0, 0         # translate 40001008 80400008
        .word   lease, PAGE, 16, 2
        .word   fields, PAGE, 0, 0              # fields 00000002 00000001
        .word   allow, 1, 3, 0
        .word   wait_until, 2, 0, 0
        .word   load, PAGE + 8, PAGE, 0         # renewal 00000019 40001008, done 0000cafe 00000000
        .word   scratch, 0, 0, 0                # scratch 00000000 00000000
        .word   wait_until, 5, 0, 0
        .word   load, PAGE + 8, PAGE, 0         # renewal 00000019 40001008, terminate 00000019 40001008
        .word   look_up, PAGE, 0, 0             # translate 40001000 ffffffff
        .word   finish, 0, 0, 0
