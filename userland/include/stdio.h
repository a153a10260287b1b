/* Formatted input and output, and the three standard streams. Nothing is buffered. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define EOF (-1)

typedef struct {
  int descriptor;
  int __put_back;
} FILE;

extern FILE __streams[3];
#define stdin (&__streams[0])
#define stdout (&__streams[1])
#define stderr (&__streams[2])

/* Has gcc check the values against the format. */
#define __FORMAT(index) __attribute__((__format__(__printf__, index, index + 1)))

int printf(const char *format, ...) __FORMAT(1);
int fprintf(FILE *stream, const char *format, ...) __FORMAT(2);
int dprintf(int descriptor, const char *format, ...) __FORMAT(2);
int sprintf(char *buffer, const char *format, ...) __FORMAT(2);
int snprintf(char *buffer, size_t size, const char *format, ...) __FORMAT(3);
int vprintf(const char *format, va_list values);
int vfprintf(FILE *stream, const char *format, va_list values);
int vdprintf(int descriptor, const char *format, va_list values);
int vsnprintf(char *buffer, size_t size, const char *format, va_list values);

int puts(const char *line);
int fputs(const char *text, FILE *stream);
int putchar(int character);
int fputc(int character, FILE *stream);
#define putc fputc
int fflush(FILE *stream);

int scanf(const char *format, ...) __attribute__((__format__(__scanf__, 1, 2)));
int sscanf(const char *text, const char *format, ...) __attribute__((__format__(__scanf__, 2, 3)));
int getchar(void);
int fgetc(FILE *stream);
#define getc fgetc
int ungetc(int character, FILE *stream);
char *fgets(char *buffer, int size, FILE *stream);

#define RENAME_NOREPLACE 1
int rename(const char *path, const char *new_path);
int renameat2(int directory, const char *path, int new_directory, const char *new_path, unsigned flags);
