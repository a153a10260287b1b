/* Indirect jumps: a stack machine whose `switch` is a jump table. */
#include "platform.h"

enum { PUSH, LOAD, STORE, ADD, MULTIPLY, XOR, SHIFT, DUPLICATE, JUMP_UNLESS_ZERO, STOP };

signed char program[] = {
  LOAD, 1, PUSH, 33, MULTIPLY, LOAD, 0, ADD, DUPLICATE, PUSH, 7, SHIFT, XOR, STORE, 1,
  LOAD, 0, PUSH, -1, ADD, DUPLICATE, STORE, 0, JUMP_UNLESS_ZERO, 0, STOP,
};

static word work(void) {
  word variables[2] = {9000000 / DIVISOR, 1}, stack[8], *top = stack;
  for (signed char *next = program;;) {
    switch (*next++) {
    case PUSH: *++top = *next++; break;
    case LOAD: *++top = variables[*next++]; break;
    case STORE: variables[*next++] = *top--; break;
    case ADD: top--, *top += top[1]; break;
    case MULTIPLY: top--, *top *= top[1]; break;
    case XOR: top--, *top ^= top[1]; break;
    case SHIFT: top--, *top >>= top[1]; break;
    case DUPLICATE: top++, *top = top[-1]; break;
    case JUMP_UNLESS_ZERO: next = *top-- ? program + *next : next + 1; break;
    default: return variables[1];
    }
  }
}
