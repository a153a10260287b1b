// Our ELF files are run by another implementation of RISC-V and Linux.

import { join } from "node:path";
import { expect, test } from "vitest";
import { describeWith, QEMU, runTool, temporaryFolder } from "../support/tools.ts";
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
