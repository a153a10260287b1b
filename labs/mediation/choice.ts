// Grades answers.json against the counts of real runs, and the paper's latencies.

import { run, type Trial } from "timps";

const WORKLOADS = { kiosk: ["200", "4"], mail: ["100", "110"], editor: ["4", "5000"] } as const;

/** In nanoseconds, as `timps schemes` prints them. */
const LATENCIES = [
  { scheme: "1", open: 2750, access: 10.215 },
  { scheme: "2", open: 20.82, access: 20.82 },
  { scheme: "3", open: 1020.82, access: 10.215 },
  { scheme: "3x", open: 57.746, access: 10.215 },
] as const;

export function checkChoice(trial: Trial): void {
  const text = trial.text("answers.json");
  let answers: Record<string, Record<string, unknown> | undefined> | null;
  try {
    answers = JSON.parse(text);
  } catch (error) {
    trial.fail("answers.json holds JSON", String(error));
  }
  for (const [name, args] of Object.entries(WORKLOADS)) {
    const settings = { policy: trial.own("starter/desk.toml"), as: "alice", args, maxInstructions: 1_000_000 };
    const { authorizationChecks: opens, accessChecks } = run(trial.own("starter/workload.s"), settings).statistics();
    const ranked = LATENCIES.map(({ scheme, open, access }) => ({ scheme, time: opens * open + accessChecks * access }))
      .sort((a, b) => a.time - b.time)
      .map(({ scheme }) => scheme);
    const right = { opens, accessChecks, fastest: ranked[0], fastestWithout3x: ranked.find((one) => one !== "3x") };
    for (const [key, value] of Object.entries(right)) {
      const given = answers?.[name]?.[key];
      // To show the right value would be to give the answer.
      if (String(given) !== String(value)) {
        trial.fail(
          `${name}.${key} agrees with a run of workload.s ${args.join(" ")}`,
          `it is ${JSON.stringify(given)}`,
        );
      }
    }
  }
}
