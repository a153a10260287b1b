/* Reading a directory. A failure gives -errno. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

struct dirent64 {
  uint64_t d_ino;
  int64_t d_off;
  uint16_t d_reclen; /* the distance to the next record */
  uint8_t d_type;
  char d_name[];
};

ssize_t getdents64(int descriptor, void *buffer, size_t size);
