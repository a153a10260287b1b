// Grades a policy by booting it: probe.s tries every file as every subject at every tick.

import { assemble, type Computer, type Interval, run, type Trial } from "timps";
import type { Layout, Story } from "./stories.ts";

/** One arrangement of a subject and the objects, and the ticks at which it is tried. */
interface Round {
  readonly subject: Interval;
  readonly objects: Layout;
  readonly ticks: Interval;
}

const MODES = ["", "r", "w", "rw"];
const WRITTEN_TICKS: Interval = { start: 0, end: 17 };
/** A subject's ends and an object's, in each of the thirteen arrangements. */
const ARRANGEMENTS = "0123 0112 0213 0212 0312 0102 0202 0201 1203 1202 1302 1201 2301".split(" ");

/** Assembled once, since that takes longer than a run. */
let program: Uint8Array | undefined;

/** As probe.s reads it. The objects of a round that is `moved` share one interval. */
function wordsOf({ ticks, subject, objects }: Round, moved: boolean): number[] {
  const [object] = Object.values(objects);
  const intervals = moved ? [subject.start, subject.end, object.start, object.end] : [0, 0, 0, 0];
  return [ticks.start, ticks.end, ...intervals];
}

function probe(trial: Trial, story: Story, subject: string, words: readonly number[]): Computer {
  const policy = trial.text(story.file);
  const files = { "/rounds": new Uint8Array(Uint32Array.from(words).buffer) };
  const args = [subject, ...Object.keys(story.objects)];
  program ??= assemble(trial.own("probe.s"));
  try {
    return run(program, { policy, files, args, maxInstructions: 1_000_000 });
  } catch (error) {
    if (!(error instanceof Error) || error.name !== "PolicyError") throw error;
    return trial.fail(`${story.file} is a valid policy`, error.message.replace(/^policy\.toml/gm, story.file));
  }
}

function show({ start, end }: Interval): string {
  return `[${start}, ${end})`;
}

function compare(trial: Trial, story: Story, subject: string, rounds: readonly Round[], moved: boolean): void {
  const words = rounds.flatMap((round) => wordsOf(round, moved));
  const { output, errors } = probe(trial, story, subject, words);
  let tried = 0;
  for (const round of rounds) {
    for (let tick = round.ticks.start; tick < round.ticks.end; tick++) {
      for (const [path, object] of Object.entries(round.objects)) {
        const actual: string | undefined = MODES[Number(output[tried++])];
        if (actual === undefined) trial.fail(`${story.file} has the subject ${subject}`, errors || "it has not");
        const expected = story.rules[subject][path]?.(tick, round.subject, object) ?? "";
        if (actual === expected) continue;
        const where = `in ${story.file}, with ${subject} over ${show(round.subject)} and ${path} over ${show(object)}`;
        trial.fail(`${where}, the modes at tick ${tick} are: ${expected || "none"}`, `they are: ${actual || "none"}`);
      }
    }
  }
}

export function checkAsWritten(trial: Trial, story: Story): void {
  for (const [name, subject] of Object.entries(story.subjects)) {
    compare(trial, story, name, [{ subject, objects: story.objects, ticks: WRITTEN_TICKS }], false);
  }
}

/** Each arrangement comes twice: with its ends one tick apart, and with room for ticks strictly between them. */
export function checkMoved(trial: Trial, story: Story): void {
  for (const name of Object.keys(story.subjects)) {
    let start = trial.random(100);
    const rounds = [1, 3].flatMap((gap) =>
      ARRANGEMENTS.map((arrangement): Round => {
        const step = gap === 1 ? 1 : gap + trial.random(2);
        const ends = [...arrangement].map((digit) => start + 2 + Number(digit) * step);
        const object = { start: ends[2], end: ends[3] };
        const ticks = { start, end: Math.max(...ends) + 2 };
        start = ticks.end;
        const objects = Object.fromEntries(Object.keys(story.objects).map((path) => [path, object]));
        return { subject: { start: ends[0], end: ends[1] }, objects, ticks };
      }),
    );
    compare(trial, story, name, rounds, true);
  }
}
