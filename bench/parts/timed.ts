// Measures what the temporal check costs: one workload, whose pages are timed or not as its policy says.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { check, countIn, fastest, inTurns, type Part, type Run, run, TIMPS } from "../measure.ts";
import { atMost, type Row, seconds, table, whole } from "../table.ts";
import { COMPILER, checkSameResult, compile } from "../workloads.ts";

const REPEATS = 5;
const PERCENT_SLOWER = [2, 0];
const DATA_SIZE = 16 * 1024;

interface Variant {
  readonly name: string;
  readonly timed: readonly string[];
  /** The bounds on the access checks for each instruction. Every fetch from timed code is one. */
  readonly checks: readonly [least: number, most: number];
}

const VARIANTS: readonly Variant[] = [
  { name: "none", timed: [], checks: [0, 0] },
  { name: "data", timed: ["data"], checks: [0.1, 1] },
  { name: "data and code", timed: ["data", "code"], checks: [1.1, 2] },
];

/** Only a file of the policy can have a label from the start, so this program hands over to one. */
const LAUNCHER = `
        .equ EXECVE, 221; .equ EXIT, 93
        .data
  path: .asciz "/code"
        .align 2
  argv: .word path, 0
        .text
        la a0, path; la a1, argv; li a2, 0; li a7, EXECVE; ecall
        li a7, EXIT; ecall`;

/** Both files always have a label and a grant. One that lasts forever leaves its pages untimed. */
function policyOf({ timed }: Variant): string {
  const entry = (file: string): string => `
    [objects."/${file}"]
    interval = [0, ${timed.includes(file) ? 1_000_000 : '"forever"'}]
    source = "${file}"
    [[grants]]
    subject = "root"
    object = "/${file}"
    modes = "rx"
    to = "within"
    ts = "any"
    so = "any"`;
  return entry("data") + entry("code");
}

function runChecked(variant: Variant, scheme: string, folder: string): Run {
  writeFileSync(join(folder, "policy.toml"), policyOf(variant));
  const options = ["--stats", "--scheme", scheme, "--policy", "policy.toml"];
  const result = run([...TIMPS, "run", ...options, "launcher"], { cwd: folder });
  const share = countIn(result.errors, "access checks") / countIn(result.errors, "instructions");
  const [least, most] = variant.checks;
  check(share >= least && share <= most, `timing ${variant.name} gave ${share} access checks an instruction`);
  return result;
}

export const TIMED: Part = {
  name: "timed",
  tools: [COMPILER],
  async measure(folder: string): Promise<string> {
    compile("text", join(folder, "code"), ["-DMAPPED"]);
    writeFileSync(join(folder, "data"), new Uint8Array(DATA_SIZE));
    writeFileSync(join(folder, "launcher.s"), LAUNCHER);
    run([...TIMPS, "asm", "launcher.s", "-o", "launcher"], { cwd: folder });

    const rows: Row[] = [];
    for (const scheme of ["1", "2"]) {
      const results = await inTurns(REPEATS, VARIANTS, (variant) => runChecked(variant, scheme, folder));
      checkSameResult("text", results.flat());
      for (const [index, runs] of results.entries()) {
        const slower = 100 * (fastest(runs) / fastest(results[0]) - 1);
        const cost = index === 0 ? ["", "", ""] : [`${slower.toFixed(1)}%`, ...atMost(slower, PERCENT_SLOWER, "%")];
        const checks = `${whole(countIn(runs[0].errors, "access checks") / 1e6)} M`;
        rows.push([scheme, VARIANTS[index].name, checks, seconds(fastest(runs)), ...cost]);
      }
    }
    return table(["scheme", "timed pages", "access checks", "time", "slower by", "target", "goal"], rows);
  },
};
