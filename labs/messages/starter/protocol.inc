# What the board's server and its clients agree on. The data of a message is two words.
        .equ    DATA_LENGTH, 8

# A request
        .equ    KIND, MESSAGE_DATA
        .equ    TICKS, MESSAGE_DATA + 4         # unsigned
        .equ    ASK_READ, 1
        .equ    ASK_WRITE, 2
        .equ    ASK_WAIT, 3
        .equ    MOST_TICKS, 10

# A reply
        .equ    STATUS, MESSAGE_DATA            # 0, or -errno
        .equ    DUE, MESSAGE_DATA + 4           # with -EBUSY: the tick at which the pen is free
