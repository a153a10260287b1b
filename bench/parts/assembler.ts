// Measures the time and peak memory of `timps asm` on generated programs of two sizes.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { check, fastest, inTurns, type Part, run, runWeighed, TIMPS } from "../measure.ts";
import { generateSource } from "../sources.ts";
import { seconds, table, verdict, whole } from "../table.ts";

const SIZES = [10_000, 100_000];
const REPEATS = 3;
const TARGET = { seconds: 10, megabytes: 400 } as const;

export const ASSEMBLER: Part = {
  name: "assembler",
  tools: [],
  async measure(folder: string): Promise<string> {
    const results = await inTurns(REPEATS, SIZES, (lines) => {
      const { source, sum } = generateSource(lines);
      writeFileSync(join(folder, "program.s"), source);
      const result = runWeighed([...TIMPS, "asm", "program.s", "-o", "program"], { cwd: folder });
      const { output } = run([...TIMPS, "run", "program"], { cwd: folder });
      check(output === String(sum), `the program of ${lines} lines printed ${output}, not ${sum}`);
      return result;
    });
    const rows = results.map((runs, index) => {
      const peak = Math.max(...runs.map(({ megabytes }) => megabytes));
      const isMet = fastest(runs) <= TARGET.seconds && peak <= TARGET.megabytes;
      return [whole(SIZES[index]), seconds(fastest(runs)), `${whole(peak)} MB`, verdict(isMet)];
    });
    return table(["lines", "time", "peak memory", `target of ${TARGET.seconds} s and ${TARGET.megabytes} MB`], rows);
  },
};
