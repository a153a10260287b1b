// Names every test that did not run, which vitest would only count. With TIMPS_NO_SKIPS set, any one fails the run.

import type { Reporter } from "vitest/node";

export const SKIP_REPORTER: Reporter = {
  onTestRunEnd(modules) {
    const skipped = modules
      .filter((module) => !module.project.config.testNamePattern)
      .flatMap((module) => [...module.children.allTests("skipped")]);
    for (const { fullName } of skipped) console.error(`Skipped: ${fullName}`);
    if (skipped.length > 0 && process.env.TIMPS_NO_SKIPS) {
      console.error("TIMPS_NO_SKIPS is set, so a skipped test is a failure.");
      process.exitCode = 1;
    }
  },
};
