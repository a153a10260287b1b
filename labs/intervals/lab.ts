// Lab 9: policies from stories, and the expiry of recurring windows.

import type { Lab } from "timps";
import { checkAsWritten, checkMoved } from "./access.ts";
import { checkHuge, checkSmall } from "./recurring.ts";
import { AUDIT, EMBARGO, EXAM } from "./stories.ts";

const lab: Lab = {
  checks: [
    {
      name: "the three policies, with the intervals as written",
      points: 10,
      hint: "`timps policy timeline FILE` draws who may do what. Keep the starter's names and intervals.",
      run(trial): void {
        for (const story of [EXAM, EMBARGO, AUDIT]) checkAsWritten(trial, story);
      },
    },
    {
      name: "the exam, with the intervals moved",
      points: 15,
      hint: "Each candidate needs both `to` and `ts`, whichever interval ends first. At an interval's end, now is not yet `after` it.",
      run: (trial) => checkMoved(trial, EXAM),
    },
    {
      name: "the embargo, with the intervals moved",
      points: 15,
      hint: "Reading and writing can have separate grants. Which relation has now to an interval on the tick before it starts?",
      run: (trial) => checkMoved(trial, EMBARGO),
    },
    {
      name: "the audit, with the intervals moved",
      points: 15,
      hint: "`so` reads from the subject to the object. Intervals can share an end, and one can be a single tick.",
      run: (trial) => checkMoved(trial, AUDIT),
    },
    {
      name: "the expiry of separate windows",
      points: 10,
      hint: "Divide to find the window. Mind the ticks before the first and after the last, and the subject's ends.",
      run: (trial) => checkSmall(trial, "expiry", false),
    },
    {
      name: "the expiry of windows that touch or overlap",
      points: 10,
      hint: "If the next window has begun when this one ends, no tick is refused between them.",
      run: (trial) => checkSmall(trial, "expiry", true),
    },
    {
      name: "the next opening",
      points: 10,
      hint: "The subject can start in the middle of a window, or end before the next one.",
      run(trial): void {
        for (const touching of [false, true]) checkSmall(trial, "nextOpening", touching);
      },
    },
    {
      name: "huge ticks and counts",
      points: 15,
      hint: "Loop over neither ticks nor windows. `| 0` and `>>` go wrong from 2 ** 31: use Math.floor.",
      run(trial): void {
        for (const question of ["expiry", "nextOpening"] as const) checkHuge(trial, question);
      },
    },
  ],
};

export default lab;
