// Lab 4's checks: a replacement policy, against made-up pages and real programs, and Belady's anomaly.

import type { Lab, Replaceable, Trial } from "timps";
import { expectFaults, policyOf } from "./programs.ts";

const FRAMES = 12;
const STEPS = 500;
const LONGEST_STRING = 1000;

class Page implements Replaceable {
  referenced = true;

  wasReferenced(): boolean {
    const { referenced } = this;
    this.referenced = false;
    return referenced;
  }
}

/** Keeps RAM full through many evictions, after each of which `between` may touch or free pages. */
function churn(trial: Trial, between: (resident: Page[], victim: Page, step: number) => Page | undefined): void {
  const policy = policyOf(trial)();
  const resident: Page[] = [];
  for (let step = 0; step < STEPS; step++) {
    while (resident.length < FRAMES) {
      const page = new Page();
      resident.push(page);
      policy.add(page);
    }
    const chosen = policy.victim();
    const victim = resident.find((page) => page === chosen);
    if (!victim) trial.fail("victim() gives a page that was added and not removed", `victim ${step + 1} was not one`);
    for (const page of new Set([victim, between(resident, victim, step) ?? victim])) {
      resident.splice(resident.indexOf(page), 1);
      policy.remove(page);
    }
  }
}

function keepsItsBooks(trial: Trial): void {
  churn(trial, (resident) => {
    const touchesAll = trial.random(4) === 0;
    for (const page of resident) page.referenced ||= touchesAll || trial.random(2) === 0;
    return resident[trial.random(2 * FRAMES)];
  });
}

function keepsBusyPages(trial: Trial): void {
  const busy: Set<Page> = new Set();
  churn(trial, (resident, victim, step) => {
    if (busy.has(victim))
      trial.fail("a page in constant use stays while idle ones remain", `it was victim ${step + 1}`);
    const newest = resident[FRAMES - 1];
    if (newest !== victim && busy.size < FRAMES / 3 && trial.random(10) === 0) busy.add(newest);
    for (const page of busy) page.referenced = true;
    return undefined;
  });
  // The policy has to have left a new page in RAM at least once.
  if (busy.size === 0) trial.fail("a new page gets a chance to be used again", "each was the very next victim");
}

function fifoFaults(references: readonly number[], frames: number): number {
  const loaded: number[] = [];
  for (const page of references) if (!loaded.slice(-frames).includes(page)) loaded.push(page);
  return loaded.length;
}

function expectAnomaly(trial: Trial, frames: number): void {
  const { anomaly } = trial.exports<{ anomaly(frames: number): number[] }>("belady.ts");
  const references = anomaly ? anomaly(frames) : trial.fail("belady.ts exports anomaly", "it does not");
  if (!Array.isArray(references) || references.length > LONGEST_STRING || !references.every(Number.isInteger)) {
    trial.fail(`anomaly(${frames}) gives at most ${LONGEST_STRING} whole numbers`, `it gave ${references}`);
  }
  const [small, large] = [frames, frames + 1].map((size) => fifoFaults(references, size));
  if (large > small) return;
  trial.fail(
    `on anomaly(${frames}), FIFO faults more with ${frames + 1} frames than with ${frames}`,
    `${large} faults with ${frames + 1} and ${small} with ${frames}, on ${references.join(" ")}`,
  );
}

export default {
  checks: [
    {
      name: "the victim is always a page in RAM",
      points: 10,
      hint: "remove() also names pages that were freed. There must be a victim even if every page was referenced.",
      run: keepsItsBooks,
    },
    {
      name: "a page in constant use stays",
      points: 10,
      hint: "Ask each page wasReferenced() once an eviction, and keep the answer: asking clears it.",
      run: keepsBusyPages,
    },
    {
      name: "fewer faults than the clock on search.s",
      points: 15,
      hint: "The top of the tree is used often, but not always lately. Let scores fade more slowly.",
      run: (trial) => expectFaults(trial, "search.s", 92),
    },
    {
      name: "fewer faults than the clock on join.s",
      points: 15,
      hint: "A page of the scan is used once. It should leave before an index page that has been idle for longer.",
      run: (trial) => expectFaults(trial, "join.s", 92),
    },
    {
      name: "it follows the working set of phases.s",
      points: 20,
      hint: "The pages of the last phase must lose their lead. Let scores fade faster, or put a ceiling on them.",
      run: (trial) => expectFaults(trial, "phases.s", 130),
    },
    {
      name: "Belady's anomaly with 4 frames",
      points: 15,
      hint: "Trace the handout's string with both sizes. A hit does not move a page in FIFO's queue.",
      run: (trial) => expectAnomaly(trial, 4),
    },
    {
      name: "Belady's anomaly with any number of frames",
      points: 15,
      hint: "Split your string into rising runs, and write the length of each in terms of the frames.",
      run(trial): void {
        for (let frames = 3; frames <= 20; frames++) expectAnomaly(trial, frames);
      },
    },
  ],
} satisfies Lab;
