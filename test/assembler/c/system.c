// Start-up code and output for the test programs, so that they need no library.

asm(".pushsection .text\n"
    ".globl _start\n"
    "_start:\n"
    ".option push\n"
    ".option norelax\n"
    "  lla gp, __global_pointer$\n"
    ".option pop\n"
    "  call main\n"
    "  li a7, 93\n"
    "  ecall\n"
    ".popsection");

// Another file has a function and a variable of each of these names.
static int calls;

static void put(const char *text, int length) {
  register int a0 asm("a0") = 1;
  register const char *a1 asm("a1") = text;
  register int a2 asm("a2") = length;
  register int a7 asm("a7") = 64;
  asm volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
  calls++;
}

void show(const char *name, unsigned value) {
  char digits[10];
  int length = 0;
  while (name[length]) length++;
  put(name, length);
  digits[0] = ' ';
  for (int place = 8; place > 0; place--, value >>= 4) digits[place] = "0123456789abcdef"[value & 15];
  digits[9] = '\n';
  put(digits, sizeof digits);
}

int replaced(void) { return calls; }

// gcc calls this to copy an array's starting value.
void *memcpy(void *to, const void *from, __SIZE_TYPE__ size) {
  while (size--) ((volatile char *)to)[size] = ((const char *)from)[size];
  return to;
}
