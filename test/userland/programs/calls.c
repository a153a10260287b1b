/* The easy forms of the system calls. It runs in a folder of its own. */
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static_assert(sizeof(struct statx) == 256 && sizeof(siginfo_t) == 128, "as in Linux");
static volatile sig_atomic_t caught;
static void catch(int number) { caught = number; }

int main(void) {
  assert(mkdir("folder", 0777) == 0 && rmdir("folder") == 0 && rmdir("folder") == -ENOENT);
  int file = open("a", O_RDWR | O_CREAT, 0666);
  assert(dup2(file, 9) == 9 && write(9, "abcdef", 6) == 6 && ftruncate(file, 4) == 0 && fsync(file) == 0);
  assert(lseek(file, -1, SEEK_END) == 3 && lseek(file, -9, SEEK_CUR) == -EINVAL);
  assert(strcmp(mmap(NULL, 4, PROT_READ, MAP_PRIVATE, file, 0), "abcd") == 0);
  assert(mmap(NULL, 4, PROT_READ, MAP_PRIVATE, 77, 0) == MAP_FAILED);
  assert(link("a", "b") == 0 && rename("b", "c") == 0 && unlink("a") == 0);
  struct statx record;
  assert(statx(AT_FDCWD, "c", 0, STATX_BASIC_STATS, &record) == 0 && record.stx_size == 4 && S_ISREG(record.stx_mode));

  int ends[2], word;
  char byte;
  assert(pipe(ends) == 0);
  pid_t child = fork();
  if (child == 0) exit(write(ends[1], "x", 1) + 6);
  assert(read(ends[0], &byte, 1) == 1 && byte == 'x');
  assert(wait(&word) == child && WIFEXITED(word) && WEXITSTATUS(word) == 7);
  if ((child = fork()) == 0) raise(SIGKILL);
  assert(waitpid(child, &word, 0) == child && WTERMSIG(word) == SIGKILL && wait(NULL) == -ECHILD);

  sigset_t set = 0;
  sigaddset(&set, SIGUSR1);
  assert(signal(SIGUSR1, catch) == SIG_DFL && signal(SIGKILL, catch) == SIG_ERR);
  assert(sigprocmask(SIG_BLOCK, &set, NULL) == 0 && raise(SIGUSR1) == 0 && !caught);
  assert(sigprocmask(SIG_UNBLOCK, &set, NULL) == 0 && caught == SIGUSR1);
  struct timespec time = {0, 1000};
  assert(clock_nanosleep_time64(CLOCK_MONOTONIC, 0, &time, NULL) == 0 && clock_gettime64(CLOCK_MONOTONIC, &time) == 0);
  puts("sound");
}
