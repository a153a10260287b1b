// Turns the file from `timps lab grade --json` into the step output that GitHub Classroom's reporter reads.

import { readFileSync } from "node:fs";

const { score, outOf, checks } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const result = {
  version: 1,
  status: score === outOf ? "pass" : "fail",
  max_score: outOf,
  tests: checks.map(({ name, points, passed, hint }) => ({
    name,
    status: passed ? "pass" : "fail",
    score: passed ? points : 0,
    message: passed ? "" : hint,
  })),
};
console.log(`result=${Buffer.from(JSON.stringify(result)).toString("base64")}`);
