# Hard links, unlinking and renaming.

case link_shares_inode
        create  s0, file
        gives   0, linkat, AT_FDCWD, file, AT_FDCWD, other
        status_is file, LINKS, 2
        lw      s1, buffer+INODE
        status_is other, INODE, s1

case link_outlives_name
        create  s0, file
        ok      close, s0
        ok      linkat, AT_FDCWD, file, AT_FDCWD, other
        ok      unlinkat, AT_FDCWD, file
        status_is other, LINKS, 1
        open    s0, other
        reads   s0, ABCD

case link_errors
        fails   ENOENT, linkat, AT_FDCWD, file, AT_FDCWD, other
        create  s0, file
        folder  dir
        fails   EEXIST, linkat, AT_FDCWD, file, AT_FDCWD, dir
        fails   EPERM, linkat, AT_FDCWD, dir, AT_FDCWD, other

case unlink_while_open
        create  s0, file
        gives   0, unlinkat, AT_FDCWD, file
        missing file
        gives   4, write, s0, letters, 4
        seek    s0, 8
        reads   s0, IJKL
        reads   s0, ABCD

case rename_moves
        create  s0, file
        folder  dir
        gives   0, renameat2, AT_FDCWD, file, AT_FDCWD, dir_file
        missing file
        status_is dir_file, LENGTH, LETTERS

case rename_replaces
        create  s0, other
        open    s1, other
        open    s0, file, O_CREAT
        fails   EEXIST, renameat2, AT_FDCWD, file, AT_FDCWD, other, RENAME_NOREPLACE
        gives   0, renameat2, AT_FDCWD, file, AT_FDCWD, other
        status_is other, LENGTH, 0
        reads   s1, ABCD

case rename_onto_own_link
        create  s0, file
        ok      linkat, AT_FDCWD, file, AT_FDCWD, other
        gives   0, renameat2, AT_FDCWD, file, AT_FDCWD, other
        status_is file, LINKS, 2

case rename_directory
        folder  other
        open    s0, other, O_RDONLY
        folder  dir
        create  s1, dir_file
        gives   0, renameat2, AT_FDCWD, other, AT_FDCWD, dir_dir
        ok      chdir, dir_dir
        ok      chdir, dot_dot
        status_is file, LENGTH, LETTERS

case rename_errors
        create  s0, file
        folder  dir
        folder  other
        create  s0, dir_file
        fails   EISDIR, renameat2, AT_FDCWD, file, AT_FDCWD, other
        fails   ENOTDIR, renameat2, AT_FDCWD, dir, AT_FDCWD, file
        fails   ENOTEMPTY, renameat2, AT_FDCWD, other, AT_FDCWD, dir
        fails   EINVAL, renameat2, AT_FDCWD, dir, AT_FDCWD, dir_dir
        fails   ENOENT, renameat2, AT_FDCWD, dir_dir, AT_FDCWD, other
