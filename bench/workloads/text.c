/* Bytes: edit distances between strings. With MAPPED, the data lies in a private
 * mapping of the file /data, so that a policy decides whether its pages are timed. */
#include "platform.h"

#define LENGTH 2000
struct data {
  char first[LENGTH], second[LENGTH];
  short rows[2][LENGTH + 1];
};

static int distance(struct data *data) {
  short *above = data->rows[0], *row = data->rows[1];
  for (int j = 0; j <= LENGTH; j++) above[j] = j;
  for (int i = 0; i < LENGTH; i++) {
    row[0] = i + 1;
    for (int j = 0; j < LENGTH; j++) {
      int best = above[j] + (data->first[i] != data->second[j]);
      if (above[j + 1] < best) best = above[j + 1] + 1;
      if (row[j] < best) best = row[j] + 1;
      row[j + 1] = best;
    }
    short *done = above;
    above = row, row = done;
  }
  return above[LENGTH];
}

static word work(void) {
#ifdef MAPPED
  struct data *data = (void *)call_kernel(222, 0, sizeof *data, 3, 2, call_kernel(56, -100, (long)"/data", 0, 0, 0));
#else
  static struct data own, *data = &own;
#endif
  word result = 0;
  for (int round = 0; round < 20 / DIVISOR; round++) {
    for (int index = 0; index < LENGTH; index++) data->first[index] = 'a' + next_random() % 26, data->second[index] = 'a' + next_random() % 26;
    result = result * 31 + distance(data);
  }
  return result;
}
