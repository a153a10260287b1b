// The C program in c/, as gcc compiles it and as gcc links it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { FREESTANDING, GCC, QEMU, runTool, temporaryFolder, toolOutput } from "../support/tools.ts";

const NAMES = ["main", "control", "system"];

/** The assembly source by file name, and the executable that GNU's tools make of it. */
export function compile(flags: string, linkFlags: string[] = []) {
  const cwd = temporaryFolder();
  const options = [...FREESTANDING, ...flags.split(" ")];
  const sources = NAMES.map((name) => fileURLToPath(new URL(`c/${name}.c`, import.meta.url)));
  const names = NAMES.map((name) => `${name}.s`);
  toolOutput(GCC, [...options, "-S", ...sources], { cwd });
  toolOutput(GCC, [...options, ...linkFlags, ...names, "-o", "program"], { cwd });
  const read = (name: string) => new Uint8Array(readFileSync(join(cwd, name)));
  return { assembly: Object.fromEntries(names.map((name) => [name, read(name)])), elf: read("program") };
}

export function underQemu(program: Uint8Array) {
  const { status, stdout } = runTool(QEMU, [join(temporaryFolder({ program }), "program")]);
  return { status, stdout };
}
