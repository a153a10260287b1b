/* The kernel's paths, a round at a time: see bench/rounds.ts. A request is an index into `operations` and a count.
 * It checks the result of every call, and stops at an illegal instruction if one is wrong. */
#include "platform.h"

enum { OPENAT = 56, CLOSE = 57, PIPE2 = 59, READ = 63, WRITE = 64, EXIT = 93, WAITID = 95, YIELD = 124, GETPID = 172 };
enum { MUNMAP = 215, CLONE = 220, EXECVE = 221, MMAP2 = 222, SLEEP = 407, EXPIRY = 2002 };
enum { AT_FDCWD = -100, SIGCHLD = 17, P_PID = 1, WEXITED = 4, READABLE = 1, WRITABLE = 2, PRIVATE = 2, ANONYMOUS = 32 };
enum { PAGE = 4096, PAGES_AT_ONCE = 100, INFO_WORDS = 32, INFO_PID = 3, INFO_STATUS = 5, MONOTONIC = 1 };

#define require(holds) ((holds) ? (void)0 : __builtin_trap())
#define call3(number, a, b, c) call_kernel(number, (long)(a), (long)(b), (long)(c), 0, 0)

static int to_partner[2], from_partner[2], data;

static long fork(void) {
  long pid = call3(CLONE, SIGCHLD, 0, 0);
  require(pid >= 0);
  return pid;
}

static void send(int *pipe, word value) { require(call3(WRITE, pipe[1], &value, sizeof value) == sizeof value); }

static word receive(int *pipe) {
  word value;
  require(call3(READ, pipe[0], &value, sizeof value) == sizeof value);
  return value;
}

static void yield(word count) {
  while (count--) require(call3(YIELD, 0, 0, 0) == 0);
}

static int open_data(void) {
  int descriptor = call3(OPENAT, AT_FDCWD, "/data/0", 0);
  require(descriptor >= 0);
  return descriptor;
}

static volatile char *map(word size, int rights, int flags, int descriptor) {
  long address = call_kernel(MMAP2, 0, size, rights, flags, descriptor);
  require(address > 0);
  return (char *)address;
}

/* Another process, which yields as often as it is told to, and then answers. */
static void partner(void) {
  for (;;) {
    word count = receive(to_partner);
    yield(count);
    send(from_partner, count);
  }
}

static void sleeper(void) {
  static const long long hour[2] = {3600, 0};
  for (;;) call_kernel(SLEEP, MONOTONIC, 0, (long)hour, 0, 0);
}

static void system_calls(word count) {
  while (count--) require(call3(GETPID, 0, 0, 0) > 0);
}

static void switches(word count) {
  send(to_partner, count / 2);
  yield(count / 2);
  require(receive(from_partner) == count / 2);
}

static void round_trips(word count) {
  while (count--) send(to_partner, 0), require(receive(from_partner) == 0);
}

static void page_faults(word count) {
  for (; count > 0; count -= PAGES_AT_ONCE) {
    volatile char *pages = map(PAGES_AT_ONCE * PAGE, READABLE | WRITABLE, PRIVATE | ANONYMOUS, -1);
    for (int page = 0; page < PAGES_AT_ONCE; page++) pages[page * PAGE] = 1;
    require(call3(MUNMAP, pages, PAGES_AT_ONCE * PAGE, 0) == 0);
  }
}

static void programs(word count) {
  static const char *const argv[] = {"/bin/true", 0};
  while (count--) {
    long pid = fork(), info[INFO_WORDS];
    if (pid == 0) call3(EXIT, call3(EXECVE, argv[0], argv, 0), 0, 0);
    require(call_kernel(WAITID, P_PID, pid, (long)info, WEXITED, 0) == 0);
    require(info[INFO_PID] == pid && info[INFO_STATUS] == 0);
  }
}

static void opens(word count) {
  while (count--) require(call3(CLOSE, open_data(), 0, 0) == 0);
}

static void mappings(word count) {
  while (count--) {
    volatile char *page = map(PAGE, READABLE, PRIVATE, data);
    require(*page == 'f' && call3(MUNMAP, page, PAGE, 0) == 0);
  }
}

static void add_processes(word count) {
  while (count--)
    if (fork() == 0) sleeper();
}

static void add_mappings(word count) {
  while (count--) {
    volatile char *page = map(PAGE, READABLE, PRIVATE, data);
    require(*page == 'f' && call3(EXPIRY, page, 0, 0) > 0);
  }
}

static void (*const operations[])(word count) = {
    add_processes, add_mappings, system_calls, switches, round_trips, page_faults, programs, opens, mappings,
};

static word work(void) {
  require(call3(PIPE2, to_partner, 0, 0) == 0 && call3(PIPE2, from_partner, 0, 0) == 0);
  if (fork() == 0) partner();
  data = open_data();
  for (word request[2]; call3(READ, 0, request, sizeof request) == sizeof request; put('.')) {
    operations[request[0]](request[1]);
  }
  return 0;
}
