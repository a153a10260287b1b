// Grades windows.ts. Small cases are searched tick by tick; huge ones are small ones stretched, so their answers follow.

import { FOREVER, type Interval, type Trial } from "timps";
import type { Recurrence } from "./starter/recurrence.ts";
import { holds } from "./stories.ts";

export type Question = "expiry" | "nextOpening";
type Answer = (rule: Recurrence, subject: Interval, now: number) => number;

interface Case {
  readonly rule: Recurrence;
  readonly subject: Interval;
  readonly now: number;
}

const CASES = 2000;
/** Every window of a small case has ended by then. */
const HORIZON = 80;

function smallCase({ random }: Trial, touching: boolean): Case {
  const period = (touching ? 1 : 2) + random(7);
  const length = touching ? period + random(3) : 1 + random(period - 1);
  const start = random(20);
  return {
    rule: { first: random(12), length, period, count: 1 + random(5) },
    subject: { start, end: random(4) === 0 ? FOREVER : start + 1 + random(40) },
    now: random(45),
  };
}

function search(question: Question, { rule, subject, now }: Case): number {
  const starts = Array.from({ length: rule.count }, (_, index) => rule.first + index * rule.period);
  for (let tick = now; tick < HORIZON; tick++) {
    const allowed = holds(subject, tick) && starts.some((start) => holds({ start, end: start + rule.length }, tick));
    if (allowed === (question === "nextOpening")) return tick;
  }
  return FOREVER;
}

function askerOf(trial: Trial, question: Question): (asked: Case, expected: number) => void {
  const answer = trial.exports<Record<Question, Answer>>("windows.ts")[question];
  if (typeof answer !== "function") return trial.fail(`windows.ts exports the function ${question}`, "it does not");
  return ({ rule, subject, now }, expected) => {
    const what = `${question}(${JSON.stringify(rule)}, ${JSON.stringify(subject)}, ${now})`;
    trial.expect(what, answer({ ...rule }, { ...subject }, now), expected);
  };
}

export function checkSmall(trial: Trial, question: Question, touching: boolean): void {
  const ask = askerOf(trial, question);
  for (let done = 0; done < CASES; done++) {
    const small = smallCase(trial, touching);
    ask(small, search(question, small));
  }
}

export function checkHuge(trial: Trial, question: Question): void {
  const ask = askerOf(trial, question);
  for (let done = 0; done < CASES; done++) {
    const small = smallCase(trial, done % 2 === 0);
    const { rule, subject, now } = small;
    const answer = search(question, small);
    const moved = (move: (tick: number) => number, to: Recurrence): void => {
      const at = (tick: number): number => (tick === FOREVER ? FOREVER : move(tick));
      ask({ rule: to, subject: { start: at(subject.start), end: at(subject.end) }, now: at(now) }, at(answer));
    };
    // Longer ticks: everything grows by one factor.
    const by = 25_000_000 + trial.random(25_000_000);
    moved((tick) => tick * by, { ...rule, first: rule.first * by, length: rule.length * by, period: rule.period * by });
    // More windows, all in the past: they change nothing from the old first window on.
    const more = 250_000_000 + trial.random(250_000_000);
    if (now >= rule.first) moved((tick) => tick + more * rule.period, { ...rule, count: rule.count + more });
  }
}
