/* Writing several pieces at once. A failure gives -errno. */
#pragma once

#include <sys/types.h>

struct iovec {
  void *iov_base;
  size_t iov_len;
};

ssize_t writev(int descriptor, const struct iovec *pieces, int count);
