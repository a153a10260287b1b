// Measures what a large policy costs: the whole process of a run that loads it, and an open under it.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { assemble } from "../assembler/assemble.ts";
import { packagePath } from "../console/userland.ts";
import { MEMORY_LIMITS } from "../kernel/host.ts";
import { System } from "../kernel/system.ts";
import { readPolicy } from "../kernel/temporal/policy-file.ts";
import { INSTRUCTIONS_PER_TICK } from "../machine/clock.ts";

/** Every subject has a grant on every object. */
interface Shape {
  readonly subjects: number;
  readonly objects: number;
}

const SMALL: Shape = { subjects: 2, objects: 5 };
const LARGE: readonly Shape[] = [
  { subjects: 100, objects: 100 },
  { subjects: 10_000, objects: 1 },
  { subjects: 1, objects: 10_000 },
];
const [BOOTS, ROUNDS, OPENS] = [2, 7, 2000];
const TARGET_SECONDS = 2;

/** Loaded into the measured process. On a busy host its processor time says more than the time that passed. */
const PRINT_USAGE = 'data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.cpuUsage())))';

interface Seconds {
  readonly elapsed: number;
  readonly processor: number;
}

function policyOf({ subjects, objects }: Shape): Buffer {
  const tables = ["[clock]\nepoch = 2030-06-01T09:00:00Z"];
  for (let object = 0; object < objects; object++) {
    tables.push(`[objects."/data/${object}"]\ninterval = [0, "+${90 + object}m"]\ntext = "file ${object}"`);
  }
  for (let subject = 0; subject < subjects; subject++) {
    tables.push(`[subjects.s${subject}]\ninterval = [2030-06-01T09:00:00Z, 2031-06-01T09:00:00Z]`);
    for (let object = 0; object < objects; object++) {
      const phi = 'to = "within"\nts = ["starts", "during"]\nso = "any"';
      tables.push(`[[grants]]\nsubject = "s${subject}"\nobject = "/data/${object}"\nmodes = "r"\n${phi}`);
    }
  }
  return Buffer.from(tables.join("\n"));
}

/** Opens and closes the last object `count` times. It exits with 0 only if every open was allowed. */
function opener({ objects }: Shape, count: number): Uint8Array {
  const source = `
          .equ AT_FDCWD, -100; .equ OPENAT, 56; .equ CLOSE, 57; .equ EXIT, 93
          .data
    path: .asciz "/data/${objects - 1}"
          .text
          li s0, ${count}
    next: li a0, AT_FDCWD; la a1, path; li a2, 0; li a7, OPENAT; ecall
          bltz a0, done
          li a7, CLOSE; ecall
          addi s0, s0, -1
          bnez s0, next
    done: li a7, EXIT; ecall`;
  const result = assemble([{ name: "opener.s", bytes: Buffer.from(source) }], {});
  if (!result.ok) throw new Error(result.errors[0].message);
  return result.elf;
}

function processorSeconds({ user, system }: NodeJS.CpuUsage = process.cpuUsage()): number {
  return (user + system) / 1e6;
}

/** The shortest of several runs, since other work on the host only ever adds time. */
function bootSeconds(shape: Shape, folder: string): Seconds {
  const [policy, program] = [join(folder, "policy.toml"), join(folder, "opener")];
  writeFileSync(policy, policyOf(shape));
  writeFileSync(program, opener(shape, 1));
  const command = [packagePath("dist/console/main.js"), "run", "--policy", policy, "--as", "s0", program];
  const runs = Array.from({ length: BOOTS }, (): Seconds => {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", PRINT_USAGE, ...command], {
      encoding: "utf8",
    });
    if (status !== 0) throw new Error(`the run ended with ${status}:\n${stderr}`);
    return { elapsed: (performance.now() - start) / 1000, processor: processorSeconds(JSON.parse(stdout)) };
  });
  return runs.toSorted((a, b) => a.elapsed - b.elapsed)[0];
}

/** Boots a system, and gives a function that times its next `OPENS` opens and closes. */
function openTimer(shape: Shape): () => number {
  const system = new System({
    clock: { kind: "virtual", start: 0, instructionsPerTick: INSTRUCTIONS_PER_TICK.usual },
    memory: MEMORY_LIMITS.usual,
    subject: `s${shape.subjects - 1}`,
    terminal: "raw",
    program: { path: "/opener", argv: ["opener"] },
    policy: readPolicy("policy.toml", policyOf(shape), () => new Uint8Array()),
    files: [{ path: "/opener", bytes: opener(shape, 2 ** 30) }],
    host: { output: () => {} },
  });
  return () => {
    const [start, goal] = [processorSeconds(), system.statistics().systemCalls + 2 * OPENS];
    while (system.statistics().systemCalls < goal) {
      if (system.run(1000).kind !== "running") throw new Error("an open was refused");
    }
    return (processorSeconds() - start) / (OPENS + (system.statistics().systemCalls - goal) / 2);
  };
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
const folder = mkdtempSync(join(tmpdir(), "timps-bench-"));
try {
  const shapes = [SMALL, ...LARGE];
  const boots = shapes.map((shape) => bootSeconds(shape, folder));
  // The systems take turns, so that all meet the same warm compiler and the same heap.
  const timers = shapes.map(openTimer);
  const rounds = Array.from({ length: ROUNDS }, () => timers.map((time) => time()));
  const opens = shapes.map((_shape, index) => Math.min(...rounds.map((round) => round[index])));
  for (const [index, { subjects, objects }] of shapes.entries()) {
    const open = `${(opens[index] * 1e6).toFixed(1)} µs, ${(opens[index] / opens[0]).toFixed(2)} times the first`;
    const run = `${boots[index].elapsed.toFixed(2)} s (processor ${boots[index].processor.toFixed(2)} s)`;
    console.log(`${subjects} subjects x ${objects} objects: run ${run}; open and close ${open}`);
  }
  const met = boots.every(({ elapsed }) => elapsed <= TARGET_SECONDS);
  console.log(`target of ${TARGET_SECONDS} s with 10,000 grants: ${met ? "met" : "missed"}`);
  if (!met) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
