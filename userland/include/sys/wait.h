/* Waiting for a child. A failure gives -errno. */
#pragma once

#include <signal.h>

#define P_ALL 0
#define P_PID 1
#define P_PGID 2
#define WNOHANG 1
#define WSTOPPED 2
#define WEXITED 4
#define WCONTINUED 8
#define WNOWAIT 0x1000000

#define WTERMSIG(word) ((word) & 0x7f)
#define WEXITSTATUS(word) ((word) >> 8 & 0xff)
#define WIFEXITED(word) (WTERMSIG(word) == 0)
#define WIFSIGNALED(word) (WTERMSIG(word) != 0)

pid_t wait(int *word);
pid_t waitpid(pid_t pid, int *word, int options);
int waitid(int kind, pid_t id, siginfo_t *record, int options, void *usage); /* usage is NULL */
