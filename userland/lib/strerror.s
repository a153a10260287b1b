# What each error number means.
        .include "timps.inc"

        .text
# strerror(a0 errno, positive) -> a0 its meaning
        .weak   strerror
        .globl  __strerror
__strerror:
strerror:
        mv      a1, a0
        la      a0, meanings
        la      a2, unknown
        tail    __name_of_value

        .section .rodata
        .balign 4
meanings:
        .word   eperm, EPERM
        .word   enoent, ENOENT
        .word   esrch, ESRCH
        .word   eintr, EINTR
        .word   eio, EIO
        .word   e2big, E2BIG
        .word   enoexec, ENOEXEC
        .word   ebadf, EBADF
        .word   echild, ECHILD
        .word   eagain, EAGAIN
        .word   enomem, ENOMEM
        .word   eacces, EACCES
        .word   efault, EFAULT
        .word   ebusy, EBUSY
        .word   eexist, EEXIST
        .word   exdev, EXDEV
        .word   enodev, ENODEV
        .word   enotdir, ENOTDIR
        .word   eisdir, EISDIR
        .word   einval, EINVAL
        .word   enfile, ENFILE
        .word   emfile, EMFILE
        .word   enotty, ENOTTY
        .word   efbig, EFBIG
        .word   enospc, ENOSPC
        .word   espipe, ESPIPE
        .word   erofs, EROFS
        .word   emlink, EMLINK
        .word   epipe, EPIPE
        .word   erange, ERANGE
        .word   edeadlk, EDEADLK
        .word   enametoolong, ENAMETOOLONG
        .word   enosys, ENOSYS
        .word   enotempty, ENOTEMPTY
        .word   eloop, ELOOP
        .word   enodata, ENODATA
        .word   etime, ETIME
        .word   eoverflow, EOVERFLOW
        .word   eilseq, EILSEQ
        .word   emsgsize, EMSGSIZE
        .word   eaddrinuse, EADDRINUSE
        .word   etimedout, ETIMEDOUT
        .word   econnrefused, ECONNREFUSED
        .word   0

eperm:  .asciz  "operation not permitted"
enoent: .asciz  "no such file or directory"
esrch:  .asciz  "no such process or subject"
eintr:  .asciz  "interrupted"
eio:    .asciz  "input or output failed"
e2big:  .asciz  "the arguments are too long"
enoexec:
        .asciz  "not an executable program"
ebadf:  .asciz  "bad descriptor"
echild: .asciz  "no child process"
eagain: .asciz  "out of resources for now"
enomem: .asciz  "out of memory"
eacces: .asciz  "permission denied (access refused)"
efault: .asciz  "bad address"
ebusy:  .asciz  "in use"
eexist: .asciz  "already exists"
exdev:  .asciz  "on another file system"
enodev: .asciz  "not a file that can do that"
enotdir:
        .asciz  "not a directory"
eisdir: .asciz  "is a directory"
einval: .asciz  "invalid argument"
enfile: .asciz  "too many open files in the system"
emfile: .asciz  "too many open files"
enotty: .asciz  "not a terminal"
efbig:  .asciz  "the file is too large"
enospc: .asciz  "the file system is full"
espipe: .asciz  "cannot seek"
erofs:  .asciz  "the file system is read-only"
emlink: .asciz  "too many links"
epipe:  .asciz  "nobody reads the pipe"
erange: .asciz  "out of range"
edeadlk:
        .asciz  "would deadlock"
enametoolong:
        .asciz  "the name is too long"
enosys: .asciz  "no such system call"
enotempty:
        .asciz  "the directory is not empty"
eloop:  .asciz  "too many symbolic links"
enodata:
        .asciz  "has no label"
etime:  .asciz  "access has expired"
eoverflow:
        .asciz  "the value is too large"
eilseq: .asciz  "not UTF-8 text"
emsgsize:
        .asciz  "the message is too long"
eaddrinuse:
        .asciz  "another server has that name"
econnrefused:
        .asciz  "no server has that name"
etimedout:
        .asciz  "timed out"
unknown:
        .asciz  "unknown error"
