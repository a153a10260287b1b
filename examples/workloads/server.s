# A server-like workload: many opens, and few accesses after each.
# A web server opens a page for each request, and copies it into the response a word at a time.
#   timps schemes --policy examples/workloads/server.toml --as web examples/workloads/server.s
#
# 600 opens, and 600 requests x 128 bytes / 4 bytes a load = 19,200 accesses.

        .include "timps.inc"
        .include "files.inc"

        .equ    REQUESTS, 600
        .equ    PAGES, 3
        .equ    RESPONSE_BYTES, 128

        .section .rodata
index:  .asciz  "/site/index"
offer:  .asciz  "/site/offer"
news:   .asciz  "/site/news"
report: .asciz  "served %u requests\n"
        .balign 4
pages:  .word   index, offer, news

        .bss
        .balign 4
response:
        .space  RESPONSE_BYTES

        .text
# main() -> never returns. s0 = requests served, s1 = the mapped page.
main:   li      s0, 0
serve:  li      t0, PAGES
        remu    t0, s0, t0
        slli    t0, t0, 2
        la      t1, pages
        add     t1, t1, t0
        lw      a0, 0(t1)
        call    map_file
        mv      s1, a0
        call    fill_response
        mv      a0, s1
        call    unmap_file
        addi    s0, s0, 1
        li      t0, REQUESTS
        bne     s0, t0, serve

        la      a0, report
        mv      a1, s0
        call    printf
        li      a0, 0
        call    exit

# fill_response(a0 = a page). It loads each word of the first RESPONSE_BYTES bytes once.
fill_response:
        la      t0, response
        addi    t1, a0, RESPONSE_BYTES
1:      lw      t2, 0(a0)
        sw      t2, 0(t0)
        addi    a0, a0, 4
        addi    t0, t0, 4
        bne     a0, t1, 1b
        ret
