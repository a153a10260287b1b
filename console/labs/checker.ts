// The child process in which checks run, so that a submission which loops or exits cannot take the grader with it.
// Its arguments are the lab's folder, the seed and the index of the first check. It starts in the submission's folder.

import { join } from "node:path";
import { describeFailure } from "../failure.ts";
import { loadTypeScript } from "../typescript-files.ts";
import type { Check, CheckResult, Lab } from "./lab.ts";
import { runCheck } from "./trial.ts";

export type Report =
  | { readonly kind: "ready"; readonly checks: readonly Omit<Check, "run">[] }
  | { readonly kind: "broken"; readonly message: string }
  | { readonly kind: "result"; readonly result: CheckResult };

/** The message must have left before a check can hang the process. */
function report(message: Report): Promise<unknown> {
  return new Promise((sent) => process.send?.(message, sent));
}

async function main([folder, seed, first]: readonly string[]): Promise<void> {
  const checks = loadTypeScript<{ default: Lab }>(join(folder, "lab.ts")).default?.checks;
  if (!checks?.length) throw new Error("it must end like: export default { checks: [...] }");
  await report({ kind: "ready", checks: checks.map(({ name, points, hint }) => ({ name, points, hint })) });
  for (const check of checks.slice(Number(first))) {
    await report({ kind: "result", result: runCheck(check, folder, Number(seed)) });
  }
}

await main(process.argv.slice(2)).catch((error) => report({ kind: "broken", message: describeFailure(error) }));
