import { expect, test } from "vitest";
import { runProgram } from "../support/system.ts";

test.each([
  [
    "a null pointer",
    "lw a0, 8(t0)",
    /test.s:2.*lw a0, 8\(t0\), with t0 = 0x00000000.*load from 0x00000008.*null pointer/s,
  ],
  ["endless recursion", "f: addi sp, sp, -512; sw ra, 0(sp); jal f", /stack overflow/],
  ["running off the end", "li a0, 1", /after test.s:2.*ran off the end of the code/s],
  ["running off the end of a page", "j 1f; .space 4084; 1: nop", /ran off the end of the code/],
  ["ret with no caller", "ret", /ra = 0/],
  ["a smashed return address", "li ra, 0x41414140; ret", /fetch from 0x41414140.*wrong ra/s],
  ["fadd.s", ".word 0x00b57553; nop", /floating point/],
  ["c.flw", ".half 0x6108; nop", /floating point/],
  ["addw", ".word 0x00b5053b; nop", /RV64/],
  ["a machine CSR", "csrr a0, mstatus", /csrrs a0, mstatus, zero.*privileged/s],
  ["a store to a constant", "sw a0, text, t0\n.section .rodata\ntext: .word 0", /read-only/],
  ["a jump to data", "la t0, 1f; jr t0\n.data\n1: nop", /jump to data/],
  ["an index past the data", "la t0, last + 8192; lw a0, 0(t0)\n.data\nlast: .word 0", /past the end of the data/],
  ["a misaligned atomic", "addi t0, sp, -7; amoadd.w a0, a0, (t0)", /multiple of 4/],
])("the report of %s says so", (_, code, expected) => {
  expect(runProgram(`_start: nop\n${code}`).errors).toMatch(expected);
});
