/* Standard C whose output is the same with any correct library. */
#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t seed = 1;
static unsigned below(unsigned limit) { return ((seed = seed * 1664525 + 1013904223) >> 8) % limit; }
static int sign(int number) { return (number > 0) - (number < 0); }
static int place(const char *found, const char *start) { return found ? found - start : -1; }

static void fill(char *text, const char *alphabet, unsigned longest) {
  for (unsigned left = below(longest + 1); left > 0; left--) *text++ = alphabet[below(strlen(alphabet))];
  *text = 0;
}

static void formats(void) {
  static const long long values[] = {0, 1, -1, 8, 200, -70000, INT_MIN, INT_MAX, 1LL << 32, LLONG_MIN, LLONG_MAX};
  static const char *sizes[] = {"", "h", "hh", "ll"}, *widths[] = {"", "1", "7", "24"};
  static const char *precisions[] = {"", "", ".", ".1", ".5", ".23"};
  for (int round = 0; round < 1500; round++) {
    char flags[4], format[32];
    fill(flags, "-0+ #", 3);
    unsigned size = below(4), width = below(4), precision = below(6), letter = below(6);
    sprintf(format, "[%%%s%s%s%s%c]", flags, widths[width], precisions[precision], sizes[size], "diuxXo"[letter]);
    long long value = values[below(11)];
    int count = size == 3 ? printf(format, value) : printf(format, (int)value);
    printf(" %s %d\n", format, count);
  }
  printf("%*d|%-*s|%.*s|%.*d|%3c|%zu|%ld|%p|%%\n", -4, 1, 5, "ab", 2, "xyz", -1, 0, 'q', (size_t)9, -5L, (void *)0xbeef);
  printf("%d %lld %d %lld %d %lld\n", 1, 1LL << 40, 2, -3LL, 4, LLONG_MAX / (seed | 1));
  fprintf(stdout, "%lld %d\n", -1LL << 33, (int)(seed / 3.7));
  for (size_t size = 0; size < 9; size++) {
    char buffer[10] = "#########";
    int length = snprintf(buffer, size, "%lld%s", 123LL, "abc");
    printf("%d %s %c\n", length, buffer, buffer[size]);
  }
}

static void strings(void) {
  for (int round = 0; round < 400; round++) {
    char left[32] = {0}, right[32] = {0};
    fill(left, "ab\xe9", 9);
    fill(right, "ab\xe9", 3);
    unsigned count = below(12), from = below(9), to = below(9);
    printf("%d %d %d ", sign(strcmp(left, right)), sign(strncmp(left, right, count)), sign(memcmp(left, right, count)));
    printf("%d %d ", place(strchr(left, *right), left), place(strrchr(left, *right), left));
    printf("%d %d ", place(strstr(left, right), left), place(memchr(left, *right, count), left));
    printf("%s ", strcat(left, right));
    memmove(left + to, left + from, count);
    strncpy(right + 1, left, count);
    memcpy(right + 16, left + from, count);
    memset(left + from, 'z', to);
    for (int index = 0; index < 32; index++) printf("%x%x", left[index] & 0xff, right[index] & 0xff);
    puts(strcpy(left, right));
  }
}

static void number(const char *text, int base) {
  char *end;
  long value = strtol(text, &end, base);
  /* The host's long may be wider. */
  printf("'%s' %d: %ld %d\n", text, base, value > INT_MAX ? INT_MAX : value < INT_MIN ? INT_MIN : value, place(end, text));
}

static void numbers(void) {
  static const char *edges[] = {"2147483647", "2147483648", "-2147483648", "-2147483649", "0x", "-0X1f", "\t+077", "0xg"};
  static const int bases[] = {0, 2, 8, 10, 16, 36};
  for (int index = 0; index < 8 * 6; index++) number(edges[index / 6], bases[index % 6]);
  for (int round = 0; round < 600; round++) {
    char text[16];
    fill(text, " -+0001179xXfZ@[{", 12);
    number(text, bases[below(6)]);
  }
  printf("%d %d\n", atoi(" -42x"), abs(-7));
  for (int c = EOF; c < 256; c++) {
    printf("%d%d%d%d%d", !isalnum(c), !isalpha(c), !isblank(c), !iscntrl(c), !isxdigit(c));
    printf("%d%d%d %d %d\n", !isprint(c), !ispunct(c), !isspace(c), tolower(c), toupper(c));
  }
}

int main(void) {
  formats();
  strings();
  numbers();
  putchar(getchar());
  for (char line[5]; fgets(line, sizeof line, stdin); fputc('|', stdout)) fputs(line, stdout);
  printf("%d\n", getchar());
}
