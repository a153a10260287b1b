/* Calls and returns: two recursions that do next to nothing else. */
#include "platform.h"

static __attribute__((noinline)) word paths(int right, int down) {
  return right == 0 || down == 0 ? 1 : paths(right - 1, down) ^ (paths(right, down - 1) + right);
}

static __attribute__((noinline)) int tak(int x, int y, int z) {
  return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

static word work(void) {
  word result = 0;
  for (int round = 0; round < 40 / DIVISOR; round++) result = result * 31 + paths(11, 11 + round % 2) + tak(22, 14, 7 + round % 2);
  return result;
}
