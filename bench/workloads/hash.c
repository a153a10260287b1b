/* Arithmetic in registers: a table-driven checksum and a multiplicative mix, with a division now and then. */
#include "platform.h"

static word table[256];

static word work(void) {
  for (word byte = 0; byte < 256; byte++) {
    word entry = byte;
    for (int bit = 0; bit < 8; bit++) entry = entry >> 1 ^ (entry & 1 ? 0xedb88320 : 0);
    table[byte] = entry;
  }
  word sum = ~0u, mix = 1;
  for (word round = 1; round < 90000000 / DIVISOR; round++) {
    word value = next_random();
    sum = sum >> 8 ^ table[(sum ^ value) & 255];
    mix = mix * 0x9e3779b1 + (value >> 7);
    if (round % 16 == 0) mix += value / round;
  }
  return sum ^ mix;
}
