// Jump tables, computed gotos, function pointers, variable arguments, and branches too far for one instruction.

#include <stdarg.h>

void show(const char *name, unsigned value);

static int calls;
static int put(int value) { return value + ++calls; }
static int twice(int value) { return 2 * value; }
static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
int (*steps[])(int) = {put, twice, fibonacci};

__attribute__((noinline)) static int pick(int which, int value) {
  switch (which) {
    case 0: return value + 1;
    case 1: return value * 7;
    case 2: return steps[value % 3](value);
    case 3: return value / 3;
    case 4: return value << 20;
    case 6: return put(value);
    default: return -1;
  }
}

static int interpret(const char *code) {
  static void *const actions[] = {&&stop, &&add, &&shift};
  int value = 1;
  goto *actions[*code++ - '0'];
add:
  value += 3;
  goto *actions[*code++ - '0'];
shift:
  value <<= 2;
  goto *actions[*code++ - '0'];
stop:
  return value;
}

static int sum(int count, ...) {
  va_list values;
  int total = 0;
  va_start(values, count);
  while (count--) total += va_arg(values, int);
  va_end(values);
  return total;
}

#define TEN(step) step step step step step step step step step step

// gcc cannot tell how long the inline assembly is, so it leaves the loop's branch for the assembler to widen.
static unsigned far(int rounds) {
  volatile unsigned state = 1;
  for (int round = 0; round < rounds; round++) {
    TEN(state = state * 33 + round;)
    asm volatile(".fill 1100, 4, 0x13");
  }
  return state;
}

void control(void) {
  for (int which = 0; which < 8; which++) show("pick", pick(which, 9 + which));
  show("goto", interpret("121120"));
  show("sum", sum(10, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10));
  show("far", far(calls + 2));
}
