/* The types that system calls share. */
#pragma once

#include <stddef.h>

typedef int ssize_t;
typedef int pid_t;
typedef long off_t;
typedef unsigned mode_t;
