/* Formatted input, whose results must be those of the host's C library. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *texts[] = {"", " ", "12 34", "-5,+6", "0x1fG", "0", "ff 10", "789", "x", "-", "7 % 8", "\t98765432109 1"};
static const char *formats[] = {"%d%d", "%u,%d", "%x %x", "%o%d", "%2d%1d", "%*d%d", "%d%%%d", "%hhd%hd",
                                "%lld", "%s%s",  "%2s%c", " %c%c", "x%d",   ""};

int main(void) {
  for (unsigned t = 0; t < sizeof texts / sizeof *texts; t++)
    for (unsigned f = 0; f < sizeof formats / sizeof *formats; f++) {
      unsigned long long first[2] = {-1, -1}, second[2] = {-1, -1};
      int count = sscanf(texts[t], formats[f], first, second);
      printf("[%s] [%s] %d %llx %llx %llx\n", texts[t], formats[f], count, first[0], first[1], second[0]);
    }
  int v[9];
  printf("%d ", sscanf("1 2 3 4 5 6 7 8 9", "%d%d%d%d%d%d%d%d%d", v, v + 1, v + 2, v + 3, v + 4, v + 5, v + 6, v + 7, v + 8));
  printf("%d %d %d\n", v[5], v[6], v[8]);

  char name[8], line[32];
  printf("%d ", scanf("%d%d%7s", v, v + 1, name));
  printf("%d %d %s [%s]\n", v[0], v[1], strdup(name), fgets(line, sizeof line, stdin));
  printf("%d ", scanf("%d", v));
  putc(ungetc(getc(stdin), stdin), stdout);
  printf(" %d ", scanf("x%d", v));
  printf("%d %d\n", v[0], scanf("%d", v + 1));
  fflush(stdout);
  _exit(0);
}
