/* Arithmetic, memory, files and processes with no library, so that TIMPS and qemu-riscv32 can be compared. */

static long call(long number, long a, long b, long c, long d, long e, long f) {
  register long a0 __asm__("a0") = a, a1 __asm__("a1") = b, a2 __asm__("a2") = c, a3 __asm__("a3") = d;
  register long a4 __asm__("a4") = e, a5 __asm__("a5") = f, a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a3), "r"(a4), "r"(a5), "r"(a7) : "memory");
  return a0;
}

enum { UNLINKAT = 35, OPENAT = 56, CLOSE = 57, READ = 63, WRITE = 64, EXIT = 93, WAITID = 95 };
enum { MUNMAP = 215, CLONE = 220, MMAP = 222 };

static void show(unsigned value) {
  char text[9] = {[8] = '\n'};
  for (int digit = 7; digit >= 0; digit--, value >>= 4) text[digit] = "0123456789abcdef"[value & 15];
  call(WRITE, 1, (long)text, sizeof text, 0, 0, 0);
}

static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static char composite[50000];
static short table[] = {-3, 700, -32768, 5};

int begin(long *stack) {
  show(stack[0]);
  show(((char *)stack[2])[0]);
  show(fibonacci(20));
  unsigned primes = 0, mix = 1;
  for (int n = 2; n < (int)sizeof composite; n++) {
    if (composite[n]) continue;
    primes++;
    mix = (mix * 2654435761ull >> 29) + (int)mix / table[n & 3] + mix % n + ((long long)(int)mix * -n >> 32);
    for (int multiple = n; multiple < (int)sizeof composite; multiple += n) composite[multiple] = 1;
  }
  show(primes);
  show(mix);

  long file = call(OPENAT, -100, (long)"scratch", 0x42, 0600, 0, 0);
  show(call(WRITE, file, (long)"mapped", 6, 0, 0, 0));
  char *page = (char *)call(MMAP, 0, 4096, 3, 1, file, 0);
  if (call(CLONE, 17, 0, 0, 0, 0, 0) == 0) {
    page[0] = 'z';
    return 9;
  }
  int info[32];
  show(call(WAITID, 0, 0, (long)info, 4, 0, 0));
  show(info[5]);
  show(*(int *)page);
  show(call(MUNMAP, (long)page, 4096, 0, 0, 0, 0));
  show(call(WRITE, 1, (long)page, 1, 0, 0, 0));
  show(call(CLOSE, file, 0, 0, 0, 0, 0));
  show(call(READ, file, (long)info, 1, 0, 0, 0));
  show(call(UNLINKAT, -100, (long)"scratch", 0, 0, 0, 0));
  show(call(OPENAT, -100, (long)"scratch", 0, 0, 0, 0));
  return primes;
}

__asm__(".globl _start\n"
        "_start:\n"
        ".option push\n.option norelax\nla gp, __global_pointer$\n.option pop\n"
        "mv a0, sp\ncall begin\nli a7, 93\necall");
