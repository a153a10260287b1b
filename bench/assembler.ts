// Measures the time and peak memory of `timps asm`, as a whole process, on generated programs of two sizes.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../console/userland.ts";

const MAIN = packagePath("dist/console/main.js");
const [SMALL, LARGE] = [10_000, 100_000];
const RUNS = 3;
const TARGET = { seconds: 10, megabytes: 400 };
const LINES_IN_BLOCK = 10;

/** Loaded into the measured process, since Node tells a parent nothing of a child's memory. */
const PRINT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

/** Each block has its own labels and numbers, so that remembering a parsed line gains little. */
function block(index: number): string[] {
  return [
    "        .data",
    `word${index}: .word ${index * 7}, ${index} + 1`,
    "        .text",
    `step${index}: la t0, word${index}   # the block's own data`,
    `        lw t1, ${4 * (index % 2)}(t0)`,
    `        li t2, ${index * 4099}`,
    `        bltu t2, t1, step${index + 1}`,
    `        xori t1, t1, ${index % 2048}`,
    "        add a0, a0, t1",
    "        add a0, a0, t2",
  ];
}

/** What the blocks leave in `a0`, worked out without the assembler. */
function expectedSum(blocks: number): number {
  let sum = 0;
  for (let index = 0; index < blocks; index++) {
    const [loaded, constant] = [index % 2 === 0 ? index * 7 : index + 1, index * 4099];
    if (constant >= loaded) sum = (sum + (loaded ^ (index % 2048)) + constant) | 0;
  }
  return sum;
}

/** It prints its sum. The start and the end together take the lines of one block. */
function generate(lines: number): { source: string; sum: number } {
  const blocks = lines / LINES_IN_BLOCK - 1;
  const start = ["# Generated.", ".globl _start", ".text", "_start:", "li a0, 0"];
  const end = [`step${blocks}:`, "li a7, 1", "ecall", "li a7, 10", "ecall"];
  const body = Array.from({ length: blocks }, (_nothing, index) => block(index)).flat();
  return { source: `${[...start, ...body, ...end].join("\n")}\n`, sum: expectedSum(blocks) };
}

function node(...parameters: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, parameters, { encoding: "utf8" });
  if (status !== 0) throw new Error(`node ${parameters.join(" ")} failed:\n${stderr}`);
  return stdout;
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function measure(lines: number, folder: string): Cost {
  const [sourcePath, programPath] = [join(folder, `${lines}.s`), join(folder, `${lines}.elf`)];
  const { source, sum } = generate(lines);
  writeFileSync(sourcePath, source);
  const runs = Array.from({ length: RUNS }, (): Cost => {
    const start = performance.now();
    const kibibytes = Number(node("--import", PRINT_PEAK, MAIN, "asm", sourcePath, "-o", programPath));
    return { seconds: (performance.now() - start) / 1000, megabytes: (kibibytes * 1024) / 1e6 };
  });
  const printed = node(MAIN, "run", programPath);
  if (printed !== String(sum)) throw new Error(`the program of ${lines} lines printed ${printed}, not ${sum}`);
  const seconds = median(runs.map((run) => run.seconds));
  const megabytes = Math.max(...runs.map((run) => run.megabytes));
  console.log(`${lines} lines: ${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`);
  return { seconds, megabytes };
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}; median time and highest peak of ${RUNS}`);
const folder = mkdtempSync(join(tmpdir(), "timps-bench-"));
try {
  const [small, large] = [measure(SMALL, folder), measure(LARGE, folder)];
  const ratio = (figure: keyof Cost): string => (large[figure] / small[figure]).toFixed(1);
  console.log(`${LARGE / SMALL} times the lines: ${ratio("seconds")} times the time, ${ratio("megabytes")} the memory`);
  const met = large.seconds <= TARGET.seconds && large.megabytes <= TARGET.megabytes;
  console.log(`target of ${TARGET.seconds} s and ${TARGET.megabytes} MB: ${met ? "met" : "missed"}`);
  if (!met) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
