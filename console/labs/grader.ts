// Grades one submission. A check that does not come back loses its points, and a new process goes on with the next.

import { fork } from "node:child_process";
import { statSync } from "node:fs";
import { Failure } from "../failure.ts";
import { packagePath } from "../userland.ts";
import type { LabFolder } from "./catalogue.ts";
import type { Report } from "./checker.ts";
import type { Check, CheckResult, Grade } from "./lab.ts";

export interface GradingSettings {
  readonly seed: number;
  /** For the whole lab. A slow or busy host needs more. */
  readonly seconds: number;
  /** The user and group id for the checks, and so for the submission's code. Only root can choose it. */
  readonly user?: number;
}

export const USUAL_SETTINGS: GradingSettings = { seed: 1, seconds: 18 };

/** Of the time for the lab: the most that one check may take, and the least that it is given once another has hung. */
const SHARE = { most: 0.4, least: 0.06 } as const;
const LONGEST_START = 60_000;
const HEAP_MEGABYTES = 1024;

interface Progress {
  checks: readonly Omit<Check, "run">[];
  readonly results: CheckResult[];
  hasHung: boolean;
}

export async function grade(lab: LabFolder, submission: string, settings: GradingSettings): Promise<Grade> {
  if (!statSync(submission, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Failure(`there is no folder ${submission}`);
  }
  const progress: Progress = { checks: [], results: [], hasHung: false };
  const whole = 1000 * settings.seconds;
  const deadline = performance.now() + whole;
  // One that hangs makes it likely that the rest will, and they have to share what time is left.
  const limit = (): number => {
    const share = (deadline - performance.now()) / (progress.checks.length - progress.results.length) / 2;
    return progress.hasHung ? Math.max(share, SHARE.least * whole) : SHARE.most * whole;
  };
  do await runChecker(lab, submission, settings, progress, limit);
  while (progress.results.length < progress.checks.length);

  const sum = (checks: readonly CheckResult[]): number => checks.reduce((total, { points }) => total + points, 0);
  const checks = progress.results;
  return {
    lab: lab.name,
    seed: settings.seed,
    score: sum(checks.filter(({ passed }) => passed)),
    outOf: sum(checks),
    checks,
  };
}

/** Settles when its process has ended, which has then added at least one result. */
function runChecker(
  lab: LabFolder,
  submission: string,
  { seed, user }: GradingSettings,
  progress: Progress,
  limit: () => number,
): Promise<void> {
  const child = fork(
    packagePath("dist/console/labs/checker.js"),
    [lab.folder, `${seed}`, `${progress.results.length}`],
    {
      cwd: submission,
      uid: user,
      gid: user,
      execArgv: [`--max-old-space-size=${HEAP_MEGABYTES}`],
      // The submission's own tsconfig.json is for its editor, and must not decide how the checks are compiled.
      env: { ...process.env, TSX_TSCONFIG_PATH: packagePath("labs/tsconfig.json") },
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    },
  );
  let failure: string | undefined = "it did not start";
  let happened = "it ended the process, or ran out of memory";
  let timer = setTimeout(() => child.kill("SIGKILL"), LONGEST_START);

  child.on("message", (report: Report) => {
    clearTimeout(timer);
    if (report.kind === "broken") failure = report.message.replace(/^timps: (internal )?error: /, "");
    else if (report.kind === "result") progress.results.push(report.result);
    else if (report.kind === "ready") [failure, progress.checks] = [undefined, report.checks];
    if (progress.results.length >= progress.checks.length) child.kill("SIGKILL");
    timer = setTimeout(() => {
      progress.hasHung = true;
      happened = "it was still running when its time was up: is there a loop that never ends?";
      child.kill("SIGKILL");
    }, limit());
  });

  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", () => {
      clearTimeout(timer);
      if (failure) return reject(new Failure(`the lab in ${lab.folder} cannot be loaded: ${failure}`));
      const lost = progress.checks[progress.results.length];
      if (lost) {
        progress.results.push({ ...lost, passed: false, expected: "code that comes to an end", happened, notes: [] });
      }
      resolve();
    });
  });
}
