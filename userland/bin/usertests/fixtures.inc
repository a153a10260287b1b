# The constants, data, signal handlers and routines that the cases share.

        .equ    PERMISSIONS, 0755
        .equ    READ_WRITE, PROT_READ | PROT_WRITE
        .equ    ANONYMOUS, MAP_PRIVATE | MAP_ANONYMOUS
        .equ    THREAD_SHARES, CLONE_VM | CLONE_FS | CLONE_FILES | CLONE_SIGHAND | CLONE_THREAD | CLONE_SYSVSEM
        .equ    THREAD_FLAGS, THREAD_SHARES | CLONE_SETTLS | CLONE_PARENT_SETTID | CLONE_CHILD_CLEARTID
        .equ    STATX_BASIC_STATS, 0x7ff
        .equ    LINKS, 16               # fields of the record from statx
        .equ    INODE, 32
        .equ    LENGTH, 40
        .equ    SI_USER, 0
        .equ    BUS_ADRERR, 2
        .equ    CLOSED, 99              # a descriptor that is not open
        .equ    NOBODY, 0x7ffffff0      # a pid that no process can have
        .equ    INVALID, 12345          # no signal, clock or operation has this number
        .equ    UNMAPPED, 16
        .equ    TOP_PAGE, 0xfffff000
        .equ    LETTERS, 12
        .equ    ABCD, 0x64636261        # `letters`, as words
        .equ    EFGH, 0x68676665
        .equ    IJKL, 0x6c6b6a69
        .equ    BUFFER_SIZE, 2 * PAGE_SIZE

        .section .rodata
        .balign 8
moment: .dword  0, 10000000
a_minute: .dword 60, 0
bad_time: .dword 0, 1000000000
letters: .ascii "abcdefghijkl"
vectors: .word  letters + 8, 4, letters, 0, letters, 4
wild_vector: .word UNMAPPED, 4
file:   .asciz  "file"
other:  .asciz  "other"
dir:    .asciz  "dir"
dir_file: .asciz "dir/file"
dir_dir: .asciz "dir/dir"
file_file: .asciz "file/file"
file_slash: .asciz "file/"
winding: .asciz "./dir//../dir/./file"
tester: .asciz  "usertests"
dot:    .asciz  "."
dot_dot: .asciz ".."
empty:  .asciz  ""
too_long: .byte 'n'                     # runs on into the longest name
longest: .fill  NAME_MAX, 1, 'n'
        .byte   0

        .bss
        .balign 16
buffer: .space  BUFFER_SIZE
        .space  PAGE_SIZE
thread_stack_top:
info:   .space  SIGINFO_SIZE
action: .space  SIGACTION_SIZE
signal_set: .space SIGSET_SIZE
position: .space 8
variable: .space 4
thread_id: .space 4
thread_storage: .space 4
caught_count: .space 4
caught_signal: .space 4
caught_code: .space 4
caught_detail: .space 4                 # the sender's pid, or the address of a fault

        .text
# clear_arguments(): zeroes a0 to a5. Returns through t6, so that `sys` keeps ra.
clear_arguments:
        .irp    register, a0, a1, a2, a3, a4, a5
        li      \register, 0
        .endr
        jr      t6

# skip_instruction(a0 signal, a1 info, a2 context): a handler that records a fault and resumes after it
skip_instruction:
        lw      t0, CONTEXT_PC(a2)
        addi    t0, t0, 4
        sw      t0, CONTEXT_PC(a2)
# record(a0 signal, a1 info): a handler that counts signals and keeps the last
record: sw      a0, caught_signal, t1
        lw      t0, SIGINFO_CODE(a1)
        sw      t0, caught_code, t1
        lw      t0, SIGINFO_PID(a1)
        sw      t0, caught_detail, t1
        lw      t0, caught_count
        addi    t0, t0, 1
        sw      t0, caught_count, t1
        ret

# pester(s2 pid) -> does not return: sends SIGUSR1 again and again, until that process has gone
pester: nap
        sys     kill, s2, SIGUSR1
        beqz    a0, pester
        j       pass

# hang() -> does not return: waits to be killed, but not forever, since a parent that fails kills nobody
hang:   sys     clock_nanosleep_time64, CLOCK_MONOTONIC, 0, a_minute
        j       pass

# join(): waits for the thread to end, which is when the kernel clears thread_id. Changes s2.
join:   lw      s2, thread_id
        beqz    s2, 1f
        sys     futex_time64, thread_id, FUTEX_WAIT, s2
        j       join
1:      ret

# count_entries(s0 directory) -> s1: how many entries are left, read a few at a time
count_entries:
        li      s1, 0
1:      ok      getdents64, s0, buffer, 100
        la      t0, buffer
        add     t1, t0, a0
        bnez    a0, 2f
        ret
2:      addi    s1, s1, 1
        lhu     t2, DIRENT_LENGTH(t0)
        add     t0, t0, t2
        bltu    t0, t1, 2b
        j       1b

# three_pages() -> s0, s1, s2: the pages of a new private mapping, each of which holds its own address
three_pages:
        map     s0, 3
        li      t0, PAGE_SIZE
        add     s1, s0, t0
        add     s2, s1, t0
        poke    s0, s0
        poke    s1, s1
        poke    s2, s2
        ret

# map_file() -> s0 descriptor, s1 address: creates `file`, and shares two pages of it
map_file:
        create  s0, file
        let     s1, mmap2, 0, 2*PAGE_SIZE, READ_WRITE, MAP_SHARED, s0
        ret
