/* Integers of exact sizes. gcc has them all, but looks to the C library for this file. */
#pragma once

#include <stdint-gcc.h>
