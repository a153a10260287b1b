/* Memory: a sieve over 4 MiB, and a hash table of 8 MiB that is probed at random. */
#include "platform.h"

#define LIMIT (4 << 20)
#define SLOTS (2 << 20)
static char marks[LIMIT];
static word slots[SLOTS];

static word work(void) {
  word result = 0;
  for (int round = 1; round <= 20 / DIVISOR; round++) {
    for (int number = 2; number < LIMIT; number++) {
      if (marks[number] == round) continue;
      result += number;
      for (int multiple = 2 * number; multiple < LIMIT; multiple += number) marks[multiple] = round;
    }
    for (int probe = 0; probe < 2000000; probe++) result += slots[next_random() % SLOTS]++;
  }
  return result;
}
