/* System calls on descriptors, names and processes. A failure gives -errno. */
#pragma once

#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

ssize_t read(int descriptor, void *buffer, size_t size);
ssize_t write(int descriptor, const void *bytes, size_t count);
int close(int descriptor);
off_t lseek(int descriptor, off_t offset, int whence);
int llseek(int descriptor, long high, unsigned long low, long long *position, int whence);
int ftruncate(int descriptor, off_t length);
int ftruncate64(int descriptor, long long length);
int fsync(int descriptor);
int dup(int descriptor);
int dup2(int descriptor, int copy);
int dup3(int descriptor, int copy, int flags);
int pipe(int ends[2]);
int pipe2(int ends[2], int flags);

int chdir(const char *path);
int getcwd(char *buffer, size_t size); /* gives the path's length with its NUL */
int link(const char *path, const char *new_path);
int linkat(int directory, const char *path, int new_directory, const char *new_path, int flags);
int unlink(const char *path);
int unlinkat(int directory, const char *path, int flags);
int rmdir(const char *path);

extern char **environ;
pid_t fork(void);
int execve(const char *path, char *const argv[], char *const envp[]);
void _exit(int status) __attribute__((__noreturn__));
pid_t getpid(void);
pid_t getppid(void);
int setpgid(pid_t pid, pid_t group);

void *brk(void *end); /* gives the end that the heap now has, also on failure */
void *sbrk(int increment);
long syscall(long number, ...);
