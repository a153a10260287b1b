/* Tries the file calls on every kind of path and descriptor, and prints each result. It needs no library. */

static long call(long number, long a, long b, long c, long d, long e) {
  register long a0 __asm__("a0") = a, a1 __asm__("a1") = b, a2 __asm__("a2") = c, a3 __asm__("a3") = d;
  register long a4 __asm__("a4") = e, a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a3), "r"(a4), "r"(a7) : "memory");
  return a0;
}
#define CALL(number, a, b, c, d, e) call(number, (long)(a), (long)(b), (long)(c), (long)(d), (long)(e))
#define EACH(index, array) for (unsigned index = 0; index < sizeof array / sizeof *array; index++)

enum { MKDIR = 34, UNLINK = 35, LINK = 37, TRUNCATE = 46, CHDIR = 49, OPEN = 56, CLOSE = 57, PIPE = 59, SEEK = 62 };
enum { READ = 63, WRITE = 64, FSYNC = 82, EXIT = 93, RENAME = 276, STATX = 291, HERE = -100 };

static const char *paths[] = {"file",  "twin",  "other", "empty", "full",   "full/sub", "full/leaf", "new", "new/",
                              "file/", "empty/", "no/x", "file/x", "full/.", "full/..", "full/sub/x", ""};
static const int open_flags[] = {0, 1, 2, 0x40, 0x41, 0xc1, 0x201, 0x401, 0x800, 0x10000, 0x10001};
static unsigned record[64];

static void print(const char *text) {
  int length = 0;
  while (text[length]) length++;
  CALL(WRITE, 1, text, length, 0, 0);
  CALL(WRITE, 1, " ", 1, 0, 0);
}

static void spell(char *text, unsigned value) {
  for (int digit = 7; digit >= 0; digit--, value >>= 4) text[digit] = "0123456789abcdef"[value & 15];
}

static long show(const char *what, const char *first, const char *second, long result) {
  static char text[] = "........\n";
  print(what), print(first), print(second), spell(text, result);
  CALL(WRITE, 1, text, 9, 0, 0);
  return result;
}

static void create(const char *path) { CALL(CLOSE, CALL(OPEN, HERE, path, 0x41, 0600, 0), 0, 0, 0, 0); }

static void enter_new_tree(void) {
  static char name[] = "../........";
  static int count;
  spell(name + 3, count++);
  CALL(MKDIR, HERE, name, 0700, 0, 0), CALL(CHDIR, name, 0, 0, 0, 0);
  CALL(MKDIR, HERE, "empty", 0700, 0, 0), CALL(MKDIR, HERE, "full", 0700, 0, 0);
  CALL(MKDIR, HERE, "full/sub", 0700, 0, 0);
  create("file"), create("other"), create("full/leaf");
  CALL(LINK, HERE, "file", HERE, "twin", 0);
}

/* After a success, shows what is left. Some of Linux's file systems do not count a directory's links. */
static void attempt(const char *what, const char *first, const char *second, long result) {
  if (show(what, first, second, result) < 0) return;
  EACH(i, paths) {
    long error = CALL(STATX, HERE, paths[i], 0, 0x7ff, record), type = record[7] & 0xf000;
    show("  leaves", paths[i], "", error ? error : type | (type == 0x8000 ? record[4] : 0));
  }
  enter_new_tree();
}

static void try_descriptor(const char *name, long descriptor, int seeks) {
  show("type", name, "", CALL(STATX, descriptor, "", 0x1000, 0x7ff, record) ?: record[7] & 0xf000);
  show("ftruncate", name, "5", CALL(TRUNCATE, descriptor, 5, 0, 0, 0));
  show("ftruncate", name, "-1", CALL(TRUNCATE, descriptor, -1, -1, 0, 0));
  show("fsync", name, "", CALL(FSYNC, descriptor, 0, 0, 0, 0));
  show("seek", name, "nowhere", seeks ? CALL(SEEK, descriptor, 0, 0, record, 9) : 0);
  show("seek", name, "-9", seeks ? CALL(SEEK, descriptor, -1, -9, record, 0) : 0);
  show("seek", name, "end-2", seeks ? CALL(SEEK, descriptor, -1, -2, record, 2) ?: record[0] : 0);
}

void _start(void) {
  CALL(MKDIR, HERE, "start", 0700, 0, 0), CALL(CHDIR, "start", 0, 0, 0, 0);
  enter_new_tree();
  EACH(i, paths) {
    const char *path = paths[i];
    attempt("mkdir", path, "", CALL(MKDIR, HERE, path, 0700, 0, 0));
    attempt("unlink", path, "", CALL(UNLINK, HERE, path, 0, 0, 0));
    attempt("rmdir", path, "", CALL(UNLINK, HERE, path, 0x200, 0, 0));
    EACH(j, open_flags) {
      static char flags[9];
      long result = CALL(OPEN, HERE, path, open_flags[j], 0600, 0);
      spell(flags, open_flags[j]);
      attempt("open", path, flags, result < 0 ? result : CALL(CLOSE, result, 0, 0, 0, 0));
    }
    EACH(j, paths) {
      attempt("link", path, paths[j], CALL(LINK, HERE, path, HERE, paths[j], 0));
      attempt("rename", path, paths[j], CALL(RENAME, HERE, path, HERE, paths[j], 0));
      attempt("noreplace", path, paths[j], CALL(RENAME, HERE, path, HERE, paths[j], 1));
    }
  }
  show("link", "bad flags", "", CALL(LINK, HERE, "file", HERE, "new", 1));
  show("rename", "bad flags", "", CALL(RENAME, HERE, "file", HERE, "new", 8));
  show("statx", "bad flags", "", CALL(STATX, HERE, "file", 1, 0x7ff, record));

  int ends[2];
  CALL(PIPE, ends, 0, 0, 0, 0);
  try_descriptor("writable", CALL(OPEN, HERE, "file", 2, 0, 0), 1);
  try_descriptor("readable", CALL(OPEN, HERE, "file", 0, 0, 0), 1);
  try_descriptor("directory", CALL(OPEN, HERE, "full", 0, 0, 0), 0);
  try_descriptor("null", CALL(OPEN, HERE, "/dev/null", 2, 0, 0), 1);
  try_descriptor("pipe", ends[1], 1);
  try_descriptor("closed", 60, 1);

  long log = CALL(OPEN, HERE, "file", 0x402, 0, 0);
  show("append", "", "", CALL(WRITE, log, "abc", 3, 0, 0));
  show("position", "", "", CALL(SEEK, log, 0, 0, record, 1) ?: record[0]);

  CALL(CHDIR, "empty", 0, 0, 0, 0);
  show("removed", "rmdir", "", CALL(UNLINK, HERE, "../empty", 0x200, 0, 0));
  show("removed", "mkdir", "", CALL(MKDIR, HERE, "x", 0700, 0, 0));
  show("removed", "link", "", CALL(LINK, HERE, "../file", HERE, "x", 0));
  show("removed", "rename", "", CALL(RENAME, HERE, "../file", HERE, "x", 0));
  show("removed", "leave", "", CALL(CHDIR, "..", 0, 0, 0, 0));
  CALL(EXIT, 0, 0, 0, 0, 0);
}
