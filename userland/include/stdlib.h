/* The heap, numbers, and the end of a program. */
#pragma once

#include <stddef.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 32767

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);

int abs(int number);
int atoi(const char *text);
long strtol(const char *text, char **end, int base);
int rand(void);
void srand(unsigned seed);

char *getenv(const char *name);
void exit(int status) __attribute__((__noreturn__));
void abort(void) __attribute__((__noreturn__));
