// Variables of each kind of section, strings, weak and common symbols, the linker's symbols, and atomics.

void show(const char *name, unsigned value);
void control(void);

int small = 3, tentative;
short halves[3] = {-1, 2, -3};
long long wide = 0x123456789abcdef0;
const double ratio = 1.5;
static int table[2000];
static char aligned[3] __attribute__((aligned(64)));
const char *words[] = {"tab\t\"quoted\" \\ # ; /* \377\0011", "", "caf\u00e9"};
struct node {
  const struct node *next;
  int *value;
} const last = {0, &table[1999]}, first = {&last, &small};

extern char etext[], _edata[], __bss_start[], _end[], end[];
extern int missing __attribute__((weak));
__attribute__((weak)) int replaced(void) { return -1; }

static int count(void) {
  static int counted = 5;
  return counted++;
}

static void atomics(void) {
#ifdef __riscv_atomic
  int expected = 7;
  __atomic_fetch_add(&small, 4, __ATOMIC_SEQ_CST);
  show("swapped", __atomic_compare_exchange_n(&small, &expected, 20, 0, __ATOMIC_ACQ_REL, __ATOMIC_RELAXED));
  show("or", __atomic_fetch_or(&small, 1, __ATOMIC_RELEASE));
  show("exchange", __atomic_exchange_n(&small, 2, __ATOMIC_ACQUIRE));
#endif
}

int main(void) {
  table[1999] = 40;
  for (const struct node *node = &first; node; node = node->next) show("node", *node->value);
  for (int index = 0; index < 3; index++) show(words[index], halves[index] + count() + tentative++);
  show("wide", wide * small >> 29);
  show("ratio", ((const volatile unsigned char *)&ratio)[6]);
  char *volatile places[] = {aligned, etext, _edata, __bss_start, (char *)table, _end, end};
  show("aligned", (unsigned)places[0] % 64);
  for (int index = 1; index < 6; index++) show("in order", places[index] <= places[index + 1]);
  show("missing", &missing == 0);
  show("replaced", replaced());
  atomics();
  control();
  return 40 + small;
}
