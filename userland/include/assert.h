/* Checks that end the program when they fail. Each inclusion looks at NDEBUG afresh. */

void __assertion_failed(const char *file, int line, const char *condition) __attribute__((__noreturn__));

#undef assert
#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) ((condition) ? (void)0 : __assertion_failed(__FILE__, __LINE__, #condition))
#endif

#define static_assert _Static_assert
