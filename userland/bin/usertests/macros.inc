# The language that the cases are written in. A VALUE is a constant, an address or one of s0 to s3.
# Checks leave a0 and the saved registers alone, and the first that fails ends the process.

        .equ    CASE_NAME, 0
        .equ    CASE_CODE, 4
        .equ    CASE_REASON, 8          # why it is skipped outside TIMPS; empty if it is not
        .equ    CASE_SIZE, 12

# A word that points at TEXT.
.macro text_pointer text
        .pushsection .rodata
.Ltext\@: .asciz "\text"
        .popsection
        .word   .Ltext\@
.endm

# Ends the case above, which has passed if it gets here, and begins another.
.macro case name, reason
        j       pass
        .pushsection .data.cases
        text_pointer \name
        .word   case_\name
        text_pointer "\reason"
        .popsection
case_\name:
.endm

.macro value register, value
  .ifc \value,s0
        mv      \register, s0
  .exitm
  .endif
  .ifc \value,s1
        mv      \register, s1
  .exitm
  .endif
  .ifc \value,s2
        mv      \register, s2
  .exitm
  .endif
  .ifc \value,s3
        mv      \register, s3
  .exitm
  .endif
        li      \register, \value
.endm

# Makes a system call with up to six VALUEs. Those left out are 0.
.macro sys name, values:vararg
        jal     t6, clear_arguments
        arguments a0, a1, a2, a3, a4, a5, \values
        li      a7, SYS_\name
        ecall
.endm

.macro arguments register, r1, r2, r3, r4, r5, first, rest:vararg
  .ifnb \first
        value   \register, \first
        arguments \r1, \r2, \r3, \r4, \r5, zero, \rest
  .endif
.endm

# Fails, quoting LINE, unless BRANCH is taken for REGISTER and VALUE.
.macro check branch, register, value, line
        value   t4, \value
        \branch \register, t4, .Lgood\@
        mv      t5, \register
        jal     t6, fail
        text_pointer "\line"
.Lgood\@:
.endm

.macro expect register, value
        check   beq, \register, \value, "expect \register, \value"
.endm

# The word at ADDRESS, which is a label or OFFSET(REGISTER), is VALUE.
.macro word_is address, value
        lw      t3, \address
        check   beq, t3, \value, "word_is \address, \value"
.endm

.macro store address, value
        value   t3, \value
        sw      t3, \address, t4
.endm

# The call gives VALUE; gives the error; gives no error; gives no error, and REGISTER keeps its result.
.macro gives value, call:vararg
        sys     \call
        check   beq, a0, \value, "gives \value, \call"
.endm

.macro fails error, call:vararg
        sys     \call
        check   beq, a0, -\error, "fails \error, \call"
.endm

.macro ok call:vararg
        sys     \call
        check   bltu, a0, -MAX_ERRNO, "ok \call"
.endm

.macro let register, call:vararg
        ok      \call
        mv      \register, a0
.endm

# The instruction raises SIGNAL with CODE, and the case goes on after it.
.macro faults signal, code, instruction:vararg
        handle  \signal, skip_instruction
        store   caught_signal, 0
        \instruction
        lw      t3, caught_signal
        check   beq, t3, \signal, "faults \signal, \code, \instruction"
        word_is caught_code, \code
.endm

# A child runs the lines between `child` and `parent`, and exits with 0. The parent goes on with its pid in s3.
.macro child label=8
        let     s3, clone, SIGCHLD
        bnez    s3, \label\()f
.endm

.macro parent label=8
        j       pass
\label:
.endm

# Waits for the child s3, whose end must be as given.
.macro reap code=CLD_EXITED, status=0, options=WEXITED
        gives   0, waitid, P_PID, s3, info, \options
        word_is info+SIGINFO_CODE, \code
        word_is info+SIGINFO_STATUS, \status
.endm

.macro handle signal, handler, flags=0
        store   action+SIGACTION_HANDLER, \handler
        store   action+SIGACTION_FLAGS, SA_SIGINFO|\flags
        gives   0, rt_sigaction, \signal, action, 0, SIGSET_SIZE
.endm

.macro mask how, signal
        store   signal_set, 1<<(\signal-1)
        gives   0, rt_sigprocmask, \how, signal_set, 0, SIGSET_SIZE
.endm

.macro raise signal
        let     s2, getpid
        gives   0, kill, s2, \signal
.endm

.macro open register, path, flags=O_RDWR
        let     \register, openat, AT_FDCWD, \path, \flags, PERMISSIONS
.endm

# Makes a file that holds `letters`, and leaves it open at its end.
.macro create register, path
        open    \register, \path, O_RDWR|O_CREAT
        gives   LETTERS, write, \register, letters, LETTERS
.endm

.macro folder path
        gives   0, mkdirat, AT_FDCWD, \path, PERMISSIONS
.endm

.macro seek descriptor, offset, whence=SEEK_SET
        gives   0, llseek, \descriptor, (\offset)>>32, \offset, position, \whence
.endm

# The next four bytes from the descriptor are VALUE.
.macro reads descriptor, value
        gives   4, read, \descriptor, buffer, 4
        word_is buffer, \value
.endm

# The word at offset FIELD of the path's statx record is VALUE.
.macro status_is path, field, value
        gives   0, statx, AT_FDCWD, \path, 0, STATX_BASIC_STATS, buffer
        word_is buffer+\field, \value
.endm

.macro missing path
        fails   ENOENT, openat, AT_FDCWD, \path, O_RDONLY
.endm

# Makes a pipe that is read at s0 and written at s1.
.macro pipe flags=0
        gives   0, pipe2, buffer, \flags
        lw      s0, buffer
        lw      s1, buffer+4
.endm

.macro map register, pages, sharing=MAP_PRIVATE, protection=READ_WRITE
        let     \register, mmap2, 0, \pages*PAGE_SIZE, \protection, \sharing|MAP_ANONYMOUS, -1
.endm

# Stores VALUE at the start of the page in REGISTER.
.macro poke register, value
        value   t3, \value
        sw      t3, 0(\register)
.endm

# Gives other processes the time to block.
.macro nap
        sys     clock_nanosleep_time64, CLOCK_MONOTONIC, 0, moment
.endm

# Starts a thread at ROUTINE, with its id in s3.
.macro thread routine
        let     s3, clone, THREAD_FLAGS, thread_stack_top, thread_id, thread_storage, thread_id
        beqz    s3, \routine
.endm
