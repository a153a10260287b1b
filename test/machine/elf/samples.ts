// Programs for the ELF tests: one made by hand for our writer, and one that gcc builds.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Image, Section } from "../../../machine/elf/image.ts";
import { FREESTANDING, GCC, temporaryFolder, toolOutput } from "../../support/tools.ts";

export function section(name: string, address: number, content: Uint8Array | number, rights = ""): Section {
  const [size, bytes] = typeof content === "number" ? [content, undefined] : [content.length, content];
  return { name, address, alignment: 1, size, bytes, writable: rights.includes("w"), executable: rights.includes("x") };
}

const CODE = Uint32Array.of(
  0x000112b7, // lui  t0, 0x11
  0x0002c503, // lbu  a0, 0(t0)      40, from .rodata
  0x000122b7, // lui  t0, 0x12
  0x0002c583, // lbu  a1, 0(t0)      2, from .data
  0x0042a603, // lw   a2, 4(t0)      0, from .bss
  0x00b50533, // add  a0, a0, a1
  0x00c50533, // add  a0, a0, a2
  0x00a2a223, // sw   a0, 4(t0)
  0x05d00893, // li   a7, 93
  0x00000073, // ecall               exit
);

/** Exits with 42. */
export const SAMPLE: Image = {
  entry: 0x10000,
  sections: [
    section(".text", 0x10000, new Uint8Array(CODE.buffer), "x"),
    section(".rodata", 0x11000, Uint8Array.of(40)),
    section(".data", 0x12000, Uint8Array.of(2), "w"),
    section(".bss", 0x12004, 1 << 20, "w"),
  ],
  symbols: [
    { name: "größe", value: 0x12000, size: 1, kind: "object", binding: "local", section: ".data" },
    { name: "MINUS_ONE", value: 0xffffffff, size: 0, kind: "none", binding: "local" },
    { name: "_start", value: 0x10000, size: 40, kind: "function", binding: "global", section: ".text" },
    { name: "spare", value: 0x12004, size: 4, kind: "object", binding: "weak", section: ".bss" },
  ],
  lines: [
    { address: 0x10000, size: 8, file: "my café.s", line: 3 },
    { address: 0x10008, size: 4, file: "my café.s", line: 70000 },
    { address: 0x1000c, size: 8, file: "lib/sum.s", line: 2 },
    { address: 0x10018, size: 12, file: "lib/sum.s", line: 9 },
    { address: 0x10024, size: 4, file: "my café.s", line: 8 },
  ],
};

const C_SOURCES = {
  "lib/square.h": "static inline int square(int x) {\n  return x * x;\n}\n",
  "lib/sum.c": `#include "square.h"
    int total;
    int unused(int x) { return x / 3; }
    int sum(int n) {
      for (int i = 0; i < n; i++)
        total += square(i);
      return total;
    }`,
  "main.c": `int sum(int);
    volatile int count = 5;
    void _start(void) {
      count = sum(count);
      for (;;) count++;
    }`,
};

export function compileSample(...options: string[]) {
  const cwd = temporaryFolder(C_SOURCES);
  const sources = options.includes("-c") ? ["main.c"] : ["main.c", "lib/sum.c"];
  toolOutput(GCC, [...FREESTANDING, ...options, ...sources, "-o", "program"], { cwd });
  const path = join(cwd, "program");
  return { cwd, path, bytes: new Uint8Array(readFileSync(path)) };
}
