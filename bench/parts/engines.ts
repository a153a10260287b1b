// Measures the two engines on the C workloads: the translator against QEMU, and the interpreter in MIPS.

import { join } from "node:path";
import { countIn, fastest, inTurns, type Part, type Run, run, TIMPS } from "../measure.ts";
import { atLeast, type Row, seconds, table, times, whole } from "../table.ts";
import { COMPILER, checkSameResult, compile, WORKLOADS } from "../workloads.ts";

const EMULATOR = "qemu-system-riscv32";
const BOARD = ["-M", "virt", "-bios", "none", "-nographic"];
const REPEATS = { translator: 3, interpreter: 2 } as const;
const SHARES_OF_QEMU = [0.5, 1.2];
const INTERPRETER_MIPS = [60, 150];

function millions([{ errors }]: readonly Run[]): number {
  return countIn(errors, "instructions") / 1e6;
}

export const QEMU: Part = {
  name: "qemu",
  tools: [COMPILER, EMULATOR],
  async measure(folder: string): Promise<string> {
    const rows: Row[] = [];
    for (const name of WORKLOADS) {
      const bare = compile(name, join(folder, `${name}.bare`), ["-DBARE", "-Wl,-Ttext=0x80000000"]);
      const commands = [
        [...TIMPS, "run", "--stats", compile(name, join(folder, name))],
        [EMULATOR, ...BOARD, "-kernel", bare],
      ];
      const [ours, theirs] = await inTurns(REPEATS.translator, commands, run);
      checkSameResult(name, [...ours, ...theirs]);
      const share = fastest(theirs) / fastest(ours);
      const time = [seconds(fastest(ours)), whole(millions(ours) / fastest(ours)), seconds(fastest(theirs))];
      rows.push([name, `${whole(millions(ours))} M`, ...time, times(share), ...atLeast(share, SHARES_OF_QEMU, "x")]);
    }
    return table(["workload", "instructions", "TIMPS", "MIPS", "QEMU", "speed against QEMU", "target", "goal"], rows);
  },
};

export const INTERPRETER: Part = {
  name: "interpreter",
  tools: [COMPILER],
  async measure(folder: string): Promise<string> {
    const rows: Row[] = [];
    for (const name of WORKLOADS) {
      const program = compile(name, join(folder, name), ["-DDIVISOR=10"]);
      const [plain, translated] = await inTurns(REPEATS.interpreter, ["interpreter", "translator"], (engine) =>
        run([...TIMPS, "run", "--stats", "--engine", engine, program]),
      );
      checkSameResult(name, [...plain, ...translated]);
      const mips = millions(plain) / fastest(plain);
      const time = [seconds(fastest(plain)), times(fastest(plain) / fastest(translated)), whole(mips)];
      rows.push([name, `${whole(millions(plain))} M`, ...time, ...atLeast(mips, INTERPRETER_MIPS, "")]);
    }
    return table(["workload", "instructions", "time", "against the translator's", "MIPS", "target", "goal"], rows);
  },
};
