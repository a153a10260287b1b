/* Branches that cannot be predicted, and calls through a pointer: a quicksort with a comparison function. */
#include "platform.h"

#define COUNT 200000
static word items[COUNT];

static int ascending(word a, word b) { return a < b; }
static int descending(word a, word b) { return a > b; }
int (*orders[])(word, word) = {ascending, descending};

static void sort(word *low, word *high, int (*before)(word, word)) {
  while (low < high) {
    word pivot = low[(high - low) / 2], *left = low, *right = high;
    while (left <= right) {
      while (before(*left, pivot)) left++;
      while (before(pivot, *right)) right--;
      if (left > right) break;
      word swapped = *left;
      *left++ = *right;
      *right-- = swapped;
    }
    sort(low, right, before);
    low = left;
  }
}

static word work(void) {
  word result = 0;
  for (int round = 0; round < 20 / DIVISOR; round++) {
    for (int index = 0; index < COUNT; index++) items[index] = next_random();
    sort(items, items + COUNT - 1, orders[round % 2]);
    result = result * 31 + items[COUNT / 3];
  }
  return result;
}
