// Where things lie on the lab's disk. The grader uses its own copy of this file.
//
//   | 0 .. 15: data | 16 .. 25: yours, for the log; all zeros on a new disk |

export const DATA_BLOCKS = 16;
export const LOG_START = DATA_BLOCKS;
export const LOG_BLOCKS = 10;
/** The most different blocks that one transaction changes. It may write each of them many times. */
export const MOST_CHANGED = 8;
