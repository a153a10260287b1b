// The three stories, as plain comparisons of ticks. No relation is named here: finding those is the exercise.

import type { Interval } from "timps";

/** The modes that are allowed at a tick: "", "r", "w" or "rw". */
type Rule = (tick: number, subject: Interval, object: Interval) => string;

export type Layout = Readonly<Record<string, Interval>>;

export interface Story {
  readonly file: string;
  readonly subjects: Layout;
  readonly objects: Layout;
  /** By subject and object. Where there is none, nothing is allowed. */
  readonly rules: Readonly<Record<string, Readonly<Record<string, Rule>>>>;
}

export function holds({ start, end }: Interval, tick: number): boolean {
  return start <= tick && tick < end;
}

const CANDIDATE: Readonly<Record<string, Rule>> = {
  "/paper": (tick, sitting, exam) => (holds(sitting, tick) && holds(exam, tick) ? "r" : ""),
  "/solutions": (tick, sitting, exam) => (tick >= sitting.end && tick >= exam.end ? "r" : ""),
};

export const EXAM: Story = {
  file: "exam.toml",
  subjects: { alice: { start: 3, end: 9 }, bob: { start: 7, end: 14 } },
  objects: { "/paper": { start: 5, end: 12 }, "/solutions": { start: 5, end: 12 } },
  rules: { alice: CANDIDATE, bob: CANDIDATE },
};

export const EMBARGO: Story = {
  file: "embargo.toml",
  subjects: { editor: { start: 1, end: 13 }, reader: { start: 3, end: 14 } },
  objects: { "/story": { start: 6, end: 10 } },
  rules: {
    editor: { "/story": (tick, job, story) => (!holds(job, tick) ? "" : tick < story.start ? "rw" : "r") },
    reader: { "/story": (tick, paid, story) => (holds(paid, tick) && tick >= story.start ? "r" : "") },
  },
};

export const AUDIT: Story = {
  file: "audit.toml",
  subjects: { clerk: { start: 1, end: 8 }, auditor: { start: 9, end: 13 } },
  objects: { "/ledger": { start: 2, end: 7 } },
  rules: {
    clerk: {
      "/ledger": (tick, job, year) => (holds(year, tick) && job.start <= year.start && job.end >= year.end ? "rw" : ""),
    },
    auditor: {
      "/ledger": (tick, job, year) =>
        (tick === job.start || tick === job.end - 1) && job.start >= year.end ? "r" : "",
    },
  },
};
