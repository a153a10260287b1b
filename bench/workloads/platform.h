/* What a workload needs of its platform: under a kernel, system calls; with BARE, the devices of QEMU's virt board.
 * A workload defines `work`, and the program prints its result in hexadecimal. It uses no library. */
#pragma once

typedef unsigned word;
static word work(void);

/* The benchmark divides a workload's rounds by this, for the interpreter. */
#ifndef DIVISOR
#define DIVISOR 1
#endif

static word seed = 2463534242;
static inline word next_random(void) {
  seed ^= seed << 13;
  seed ^= seed >> 17;
  return seed ^= seed << 5;
}

#ifdef BARE
static void put(char character) { *(volatile char *)0x10000000 = character; }
static void finish(void) { *(volatile word *)0x100000 = 0x5555; }
__asm__(".section .text.startup\n.globl _start\n_start: li sp, 0x87000000\nj begin\n.text");
#else
static inline long call_kernel(long number, long a, long b, long c, long d, long e) {
  register long a0 __asm__("a0") = a, a1 __asm__("a1") = b, a2 __asm__("a2") = c, a3 __asm__("a3") = d;
  register long a4 __asm__("a4") = e, a5 __asm__("a5") = 0, a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a3), "r"(a4), "r"(a5), "r"(a7) : "memory");
  return a0;
}
static void put(char character) { call_kernel(64, 1, (long)&character, 1, 0, 0); }
static void finish(void) { call_kernel(93, 0, 0, 0, 0, 0); }
__asm__(".globl _start\n_start: j begin");
#endif

void begin(void) {
  word result = work();
  for (int shift = 28; shift >= 0; shift -= 4) put("0123456789abcdef"[result >> shift & 15]);
  finish();
}
