/* timps cc examples/hello.c -o hello && timps run hello Ada */
#include <stdio.h>
#include <timps.h>

int main(int argc, char **argv) {
  printf("Hello, %s. It is tick %u.\n", argc > 1 ? argv[1] : "world", now());
  return 0;
}
