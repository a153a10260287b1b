# help: lists the commands.

        .section .rodata
text:   .ascii  "demo                     watch access be granted, used and revoked\n"
        .ascii  "ls [PATH...]             list directories\n"
        .ascii  "cat [FILE...]            print files\n"
        .ascii  "echo [WORD...]           print words\n"
        .ascii  "cd [DIRECTORY]           change directory\n"
        .ascii  "label FILE               show the interval of a file\n"
        .ascii  "help                     print this list\n"
        .ascii  "exit [STATUS]            leave the shell\n"
        .ascii  "\n"
        .ascii  "For root:\n"
        .ascii  "label FILE START END     give a file its interval\n"
        .ascii  "subject NAME START END   add a subject, or change its interval\n"
        .ascii  "grant SUBJECT FILE MODES [TO TS SO]\n"
        .ascii  "                         let a subject use a labelled file\n"
        .ascii  "su NAME [COMMAND...]     run a shell or a command as that subject\n"
        .ascii  "\n"
        .ascii  "START and END are ticks: a number, now, +N from now, or forever.\n"
        .ascii  "MODES are letters of rwx. Type grant alone for TO, TS and SO.\n"
        .asciz  "Ctrl-C stops a program."

        .text
# main() -> does not return: exits with its status
        .globl  main
main:   la      a0, text
        call    puts
        call    check_output
        li      a0, 0
        tail    exit
