# kill [-SIGNAL | --] PID...: sends a signal, SIGTERM unless another is given. The shell has the same command built in.
        .include "timps.inc"
        .include "sh/macros.inc"
        .include "kill/command.inc"

        .text
# main(a0 argc, a1 argv) -> a0 its status
        .globl  main
main:   j       kill_command
