// Measures the kernel's paths, and whether their cost grows with the number of processes, mappings or grants.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { check, countIn, inTurns, type Part } from "../measure.ts";
import { policyOf } from "../policies.ts";
import { Rounds } from "../rounds.ts";
import { microseconds, type Row, table, times } from "../table.ts";
import { COMPILER, compile } from "../workloads.ts";

const REPEATS = 15;
const OBJECTS = 100;

interface Load {
  readonly processes: number;
  readonly mappings: number;
  readonly grants: number;
}

const USUAL: Load = { processes: 19, mappings: 100, grants: 1000 };
const GROWN = ["processes", "mappings", "grants"] as const;

/** Indexes into `operations` in workloads/kernel.c, where the measured ones follow these in order. */
const Request = { addProcesses: 0, addMappings: 1, firstMeasured: 2 } as const;

/** A round does the operation `count` times. Each adds at least one to the count that `--stats` calls `shownBy`. */
const OPERATIONS: readonly { name: string; count: number; shownBy: string }[] = [
  { name: "system call", count: 20_000, shownBy: "system calls" },
  { name: "context switch", count: 10_000, shownBy: "context switches" },
  { name: "pipe round trip", count: 600, shownBy: "context switches" },
  { name: "page fault", count: 1500, shownBy: "page faults" },
  { name: "fork, exec, exit and wait", count: 50, shownBy: "context switches" },
  { name: "open and close", count: 1000, shownBy: "authorization checks" },
  { name: "map, touch and unmap", count: 600, shownBy: "page faults" },
];

function boot({ grants }: Load, program: string, folder: string): Rounds {
  const policy = join(folder, `${grants}.toml`);
  writeFileSync(policy, policyOf({ subjects: grants / OBJECTS, objects: OBJECTS }));
  // Between rounds the virtual clock would skip ahead, and keep waking the sleepers.
  return new Rounds(["--clock", "wall", "--start", "0", "--policy", policy, "--as", "s0", program]);
}

function checkCounts(report: string): void {
  for (const { shownBy } of OPERATIONS) {
    const least = OPERATIONS.reduce((sum, other) => sum + (other.shownBy === shownBy ? REPEATS * other.count : 0), 0);
    check(countIn(report, shownBy) >= least, `there were fewer than ${least} ${shownBy}:\n${report}`);
  }
}

export const KERNEL: Part = {
  name: "kernel",
  tools: [COMPILER],
  async measure(folder: string): Promise<string> {
    const program = compile("kernel", join(folder, "kernel"));
    const systems: Rounds[] = [];
    const rows: Row[] = [];
    try {
      for (const load of [USUAL, ...GROWN.map((what) => ({ ...USUAL, [what]: 10 * USUAL[what] }))]) {
        const system = boot(load, program, folder);
        systems.push(system);
        await system.time(Request.addProcesses, load.processes);
        await system.time(Request.addMappings, load.mappings);
      }
      for (const [index, { name, count }] of OPERATIONS.entries()) {
        const rounds = await inTurns(REPEATS, systems, (system) => system.time(Request.firstMeasured + index, count));
        const [usual, ...grown] = rounds.map((seconds) => Math.min(...seconds) / count);
        rows.push([name, microseconds(usual), ...grown.map((cost) => times(cost / usual))]);
      }
      for (const system of systems) checkCounts(await system.finish());
    } finally {
      for (const system of systems) await system.finish();
    }
    return table(["operation", "cost", ...GROWN.map((what) => `with 10x the ${what}`)], rows);
  },
};
