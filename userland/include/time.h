/* Linux's clocks. A failure gives -errno. */
#pragma once

#include <stddef.h>

#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define TIMER_ABSTIME 1

typedef long long time_t;

struct timespec {
  time_t tv_sec;
  long long tv_nsec;
};

int clock_gettime64(int clock, struct timespec *time);
int clock_nanosleep_time64(int clock, int flags, const struct timespec *time, struct timespec *remaining);
