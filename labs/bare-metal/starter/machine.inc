# The numbers of Sv32 and of the temporal extension.
#
#   virtual address    | 31  root index  22 | 21  leaf index  12 | 11  offset  0 |
#   page-table entry   | 31  physical page number  10 | 9 | UNTIMED | D A G U X W R V |

        .equ    PAGE_SHIFT, 12
        .equ    PAGE_SIZE, 1 << PAGE_SHIFT
        .equ    MEGAPAGE_SHIFT, 22
        .equ    INDEX_MASK, 1023
        .equ    NUMBER_SHIFT, 10

        .equ    V, 1 << 0
        .equ    R, 1 << 1
        .equ    W, 1 << 2
        .equ    X, 1 << 3
        .equ    U, 1 << 4
        .equ    UNTIMED, 1 << 8         # tc = 0

        .equ    FETCH_EXPIRED, 24
        .equ    LOAD_EXPIRED, 25
        .equ    STORE_EXPIRED, 26
