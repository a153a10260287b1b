# Directories and paths.

case mkdir_errors
        folder  dir
        fails   EEXIST, mkdirat, AT_FDCWD, dir, PERMISSIONS
        fails   ENOENT, mkdirat, AT_FDCWD, file_file, PERMISSIONS

case rmdir_when_empty
        folder  dir
        create  s0, dir_file
        fails   ENOTEMPTY, unlinkat, AT_FDCWD, dir, AT_REMOVEDIR
        gives   0, unlinkat, AT_FDCWD, dir_file
        gives   0, unlinkat, AT_FDCWD, dir, AT_REMOVEDIR
        missing dir

case remove_wrong_kind
        folder  dir
        create  s0, file
        fails   EISDIR, unlinkat, AT_FDCWD, dir
        fails   ENOTDIR, unlinkat, AT_FDCWD, file, AT_REMOVEDIR
        fails   EINVAL, unlinkat, AT_FDCWD, dot, AT_REMOVEDIR
        fails   ENOENT, unlinkat, AT_FDCWD, other

case directory_is_no_file
        fails   EISDIR, openat, AT_FDCWD, dot, O_WRONLY
        open    s0, dot, O_RDONLY
        fails   EISDIR, read, s0, buffer, 1

case file_is_no_directory
        create  s0, file
        fails   ENOTDIR, openat, AT_FDCWD, file_file
        fails   ENOTDIR, openat, AT_FDCWD, file_slash
        fails   ENOTDIR, openat, AT_FDCWD, file, O_DIRECTORY
        fails   ENOTDIR, openat, s0, file
        fails   ENOTDIR, chdir, file
        fails   ENOTDIR, getdents64, s0, buffer, 100

case dots_in_paths
        folder  dir
        create  s0, dir_file
        open    s0, winding
        reads   s0, ABCD

case open_relative
        folder  dir
        create  s0, dir_file
        open    s0, dir, O_DIRECTORY
        let     s1, openat, s0, file
        reads   s1, ABCD
        fails   EBADF, openat, CLOSED, file

case chdir_and_getcwd
        folder  dir
        let     s0, getcwd, buffer, PATH_MAX
        gives   0, chdir, dir
        addi    s1, s0, 4
        gives   s1, getcwd, buffer, s1
        fails   ERANGE, getcwd, buffer, s0
        fails   ENOENT, chdir, dir

case removed_directory
        folder  dir
        open    s0, dot, O_RDONLY
        ok      chdir, dir
        gives   0, unlinkat, s0, dir, AT_REMOVEDIR
        fails   ENOENT, openat, AT_FDCWD, file, O_CREAT, PERMISSIONS
        fails   ENOENT, getcwd, buffer, PATH_MAX

case name_lengths
        create  s0, longest
        fails   ENAMETOOLONG, openat, AT_FDCWD, too_long, O_CREAT, PERMISSIONS

case list_many
        li      s2, 'A'
1:      store   variable, s2
        open    s0, variable, O_CREAT
        addi    s2, s2, 1
        li      t0, 'Z'
        ble     s2, t0, 1b
        open    s0, dot, O_RDONLY
        call    count_entries
        expect  s1, 26+2
        seek    s0, 0
        call    count_entries
        expect  s1, 26+2

case list_without_room
        open    s0, dot, O_RDONLY
        fails   EINVAL, getdents64, s0, buffer, 8

case cwd_follows_rename
        folder  dir
        open    s0, dot, O_RDONLY
        ok      chdir, dir
        let     s1, getcwd, buffer, PATH_MAX
        ok      renameat2, s0, dir, s0, other
        addi    s1, s1, 2 # "other" is two letters longer
        gives   s1, getcwd, buffer, PATH_MAX

case create_with_slash
        fails   EISDIR, openat, AT_FDCWD, file_slash, O_CREAT|O_RDWR, PERMISSIONS
        missing file
