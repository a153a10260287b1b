/* Every block is filled with its own byte, so two that overlap give themselves away. */
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { SLOTS = 50 };
static uint32_t seed = 1;
static unsigned below(unsigned limit) { return ((seed = seed * 1664525 + 1013904223) >> 8) % limit; }

static void check(const char *block, int byte, size_t size) {
  assert((uintptr_t)block % 16 == 0);
  while (size > 0) assert(block[--size] == byte);
}

static void churn(int rounds) {
  char *blocks[SLOTS] = {0};
  size_t sizes[SLOTS] = {0};
  while (rounds-- > 0) {
    unsigned slot = below(SLOTS), size = below(700);
    if (below(2)) {
      blocks[slot] = realloc(blocks[slot], size);
      check(blocks[slot], slot, size < sizes[slot] ? size : sizes[slot]);
    } else {
      check(blocks[slot], slot, sizes[slot]);
      free(blocks[slot]);
      check(blocks[slot] = calloc(size, 1), 0, size);
    }
    memset(blocks[slot], slot, sizes[slot] = size);
  }
  for (int slot = 0; slot < SLOTS; slot++) free(blocks[slot]);
}

int main(void) {
  char *first = malloc(1);
  free(first);
  churn(1500);
  /* Only if every neighbour has merged is the whole heap one block again. */
  assert(malloc((char *)sbrk(0) - first) == first);

  char *own = strcpy((char *)syscall(SYS_sbrk, 5), "mine");
  churn(500);
  assert(strcmp(own, "mine") == 0);

  assert(!malloc(SIZE_MAX) && !malloc(0x7ff00000) && !calloc(0x10000, 0x10000) && !realloc(first, SIZE_MAX));
  while (malloc(1 << 20)) continue;
  puts("sound");
  free(first);
  free(first);
}
