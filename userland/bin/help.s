# help: lists the commands.

        .section .rodata
text:   .ascii  "demo       watch access be granted, used and revoked\n"
        .ascii  "Files      ls [-l]  cat  cp  mv  rm  ln  mkdir  rmdir  cd  pwd\n"
        .ascii  "Text       echo  wc  grep [-v]  head  hexdump\n"
        .ascii  "Programs   as FILE.s -o OUT  ./FILE.s  sh SCRIPT  true  false\n"
        .ascii  "Processes  ps  kill  wait  sleep  pmap  free\n"
        .ascii  "System     date  whoami  dmesg  usertests  help  exit\n"
        .ascii  "Access     label FILE  why FILE  reserve TICKS FILE  library  borrow\n"
        .ascii  "Shell      A | B   < IN   > OUT   >> OUT   2>&1   A; B   A && B   A || B\n"
        .ascii  "           A &   'quotes'   NAME=VALUE   $NAME   $?   Ctrl-C stops a line\n"
        .ascii  "For root:\n"
        .ascii  "  label FILE START END                 set its interval; -d FILE deletes\n"
        .ascii  "  subject NAME START END               set one; -d NAME deletes, -l lists\n"
        .ascii  "  grant SUBJECT FILE MODES [TO TS SO]  give access; -l FILE lists\n"
        .ascii  "  revoke SUBJECT FILE [MODES]          take it away, at once\n"
        .ascii  "  su NAME [COMMAND...]                 act as that subject\n"
        .ascii  "  halt                                 stop the system\n"
        .ascii  "START and END are ticks: a number, now, +N from now, or forever.\n"
        .asciz  "MODES are letters of rwx. Type grant alone for TO, TS and SO."

        .text
# main() -> does not return: exits with its status
        .globl  main
main:   la      a0, text
        call    puts
        call    check_output
        li      a0, 0
        tail    exit
