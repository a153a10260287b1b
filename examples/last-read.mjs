// Uses the API to find when alice loses the exam, under each scheme.
//   node examples/last-read.mjs

import { readFileSync } from "node:fs";
import { boot, run } from "timps";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const settings = { policy: read("exam.toml"), as: "alice", start: 57 };

for (const scheme of ["1", "2", "3", "3x"]) {
  const computer = run(read("watch.s"), { ...settings, scheme, args: ["/exam.txt"] });
  const { tick } = computer.events.find(({ kind }) => kind === "expired");
  console.log(`scheme ${scheme}: expired at tick ${tick}, status ${computer.status}`);
}

console.log(boot(settings).advanceTo(60).command("cat /exam.txt").trimEnd());
