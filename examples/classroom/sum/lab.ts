// A small lab to copy: it links the student's routine with a main of its own, and compares what that prints.

import { type Lab, run, type Trial } from "timps";

const PRINT_INTEGER = 1;
const EXIT = 10;

function expectSum(trial: Trial, n: number): void {
  const main = `.globl main\nmain: li a0, ${n}; call sum; li a7, ${PRINT_INTEGER}; ecall; li a7, ${EXIT}; ecall`;
  const computer = run(trial.program("sum.s", { with: { "main.s": main } }), { maxInstructions: 100_000 });
  if (computer.status !== 0) trial.fail(`sum(${n}) returns`, computer.errors || "it was still running");
  trial.expect(`sum(${n})`, Number(computer.output), (n * (n + 1)) / 2);
}

export default {
  checks: [
    {
      name: "sums up to a positive n",
      points: 70,
      hint: "Count n down, and add it to a total each time round.",
      run: (trial: Trial): void => expectSum(trial, 2 + trial.random(999)),
    },
    {
      name: "gives 0 for 0",
      points: 30,
      hint: "Test n before the first time round.",
      run: (trial: Trial): void => expectSum(trial, 0),
    },
  ],
} satisfies Lab;
