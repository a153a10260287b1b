/* Requests to the terminal. A failure gives -errno. */
#pragma once

#define TCGETS 0x5401
#define TIOCGPGRP 0x540f
#define TIOCSPGRP 0x5410

int ioctl(int descriptor, unsigned long request, ...);
