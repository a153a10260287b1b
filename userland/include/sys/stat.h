/* What a file is, and making directories. A failure gives -errno. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#define STATX_TYPE 1
#define S_IFMT 0xf000
#define S_IFDIR 0x4000
#define S_IFREG 0x8000
#define STATX_BASIC_STATS 0x7ff
#define S_ISDIR(mode) (((mode) & S_IFMT) == S_IFDIR)
#define S_ISREG(mode) (((mode) & S_IFMT) == S_IFREG)

struct statx {
  uint32_t stx_mask, stx_blksize;
  uint64_t stx_attributes;
  uint32_t stx_nlink, stx_uid, stx_gid;
  uint16_t stx_mode;
  uint64_t stx_ino, stx_size, stx_blocks;
  uint64_t __rest[25];
};

int statx(int directory, const char *path, int flags, unsigned wanted, struct statx *record);
int mkdir(const char *path, mode_t permissions);
int mkdirat(int directory, const char *path, mode_t permissions);
