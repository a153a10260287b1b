/* Nested loops over arrays: products of matrices. */
#include "platform.h"

#define N 160
static word a[N][N], b[N][N], c[N][N];

static word work(void) {
  for (int i = 0; i < N; i++)
    for (int j = 0; j < N; j++) a[i][j] = next_random(), b[i][j] = next_random();
  for (int round = 0; round < 70 / DIVISOR; round++) {
    for (int i = 0; i < N; i++)
      for (int j = 0; j < N; j++) {
        word sum = 0;
        for (int k = 0; k < N; k++) sum += a[i][k] * b[k][j];
        c[i][j] = sum;
      }
    for (int i = 0; i < N; i++) a[i][round] ^= c[round][i];
  }
  return c[N - 1][N - 1];
}
