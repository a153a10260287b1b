// Our ELF files are run by another implementation of RISC-V and Linux.

import { join } from "node:path";
import { expect, test } from "vitest";
import { describeWith, FREESTANDING, GCC, QEMU, runTool, temporaryFolder, toolOutput } from "../support/tools.ts";
import { finder, resultOf } from "./programs.ts";

const library = finder({ _start: ".globl _start\n_start: call main; li a7, 93; ecall" });

function run(source: string) {
  const result = resultOf(source, { library });
  if (!result.ok) throw new Error(result.errors[0].message);
  return runTool(QEMU, [join(temporaryFolder({ program: result.elf }), "program")]);
}

describeWith([QEMU], "under QEMU", () => {
  test("a program writes its text and returns its status from main", () => {
    const source = String.raw`
        .section .rodata
hello:  .ascii "hello\n"
        .equ LENGTH, . - hello
        .text
main:   li a0, 1; la a1, hello; li a2, LENGTH; li a7, 64; ecall
        li a0, 7; ret`;
    expect(run(source)).toMatchObject({ stdout: "hello\n", status: 7 });
  });
});

describeWith([QEMU, GCC], "gcc's output", () => {
  const program = String.raw`
    static int table[100];
    int small = 3, shared;
    long long wide = 5;
    const char *text = "\n\377";
    __attribute__((noinline)) int pick(int which) {
      switch (which) {
        case 0: return small;
        case 1: return table[small];
        case 2: return text[0];
        case 3: return wide;
        case 4: return ++shared;
        case 5: return 20;
      }
      return -1;
    }
    int main(void) {
      int sum = 0;
      table[small] = 40;
      for (int which = 0; which < 7; which++) sum += pick(which);
      return sum;
    }`;

  test.each(["-O0 -g", "-O2 -g -mcmodel=medany -fdata-sections", "-Os -fcommon"])("runs, with %s", (flags) => {
    const options = [...FREESTANDING, ...flags.split(" "), "-S", "-xc", "-", "-o-"];
    expect(run(toolOutput(GCC, options, { input: program })).status).toBe(3 + 40 + 10 + 5 + 1 + 20 - 1);
  });
});
