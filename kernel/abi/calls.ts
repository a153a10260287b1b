// The numbers of the system calls. A program puts one in a7, its arguments in a0 to a5, and finds the result in a0.

export const CALL_NUMBERS = {
  // The classroom calls, as RARS numbers them.
  print_integer: 1,
  print_string: 4,
  read_integer: 5,
  read_string: 8,
  sbrk: 9,
  exit_success: 10,
  print_character: 11,
  read_character: 12,

  // Linux's, on RV32.
  getcwd: 17,
  dup: 23,
  dup3: 24,
  ioctl: 29,
  mkdirat: 34,
  unlinkat: 35,
  chdir: 49,
  openat: 56,
  close: 57,
  getdents64: 61,
  llseek: 62,
  read: 63,
  write: 64,
  writev: 66,
  exit: 93,
  exit_group: 94,
  waitid: 95,
  sched_yield: 124,
  setpgid: 154,
  getpid: 172,
  getppid: 173,
  brk: 214,
  munmap: 215,
  clone: 220,
  execve: 221,
  mmap2: 222,
  statx: 291,

  // Ours.
  now: 2000,
  sleep_until: 2001,
  expiry: 2002,
  set_subject: 2003,
  set_label: 2004,
  set_grant: 2005,
  become: 2006,
  whoami: 2007,
  get_label: 2008,
} as const;

export type CallName = keyof typeof CALL_NUMBERS;
