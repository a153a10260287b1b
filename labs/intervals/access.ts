// Grades a policy by booting it: a guest program tries every file as every subject at every tick.

import { type Interval, run, type Trial } from "timps";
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

/** Root sets each round's intervals if they are `moved`. A child becomes the subject, and prints a digit for each try. */
function sourceOf(subject: string, rounds: readonly Round[], moved: boolean): string {
  const paths = Object.keys(rounds[0].objects);
  const set = (call: string, name: string, { start, end }: Interval): string =>
    moved ? `la a0, ${name}\nli a1, ${start}\nli a2, ${end}\ncall ${call}` : "";
  const code = rounds.map(
    (round) => `
      ${set("set_subject", "subject", round.subject)}
      ${paths.map((path, index) => set("set_label", `path${index}`, round.objects[path])).join("\n")}
      li s0, ${round.ticks.start}
      li s1, ${round.ticks.end}
      call fork
      beqz a0, child
      li a0, 0
      call wait`,
  );
  return `
      .include "timps.inc"
      .data
    subject: .asciz "${subject}"
    ${paths.map((path, index) => `path${index}: .asciz "${path}"`).join("\n")}
      .text
    main: ${code.join("\n")}
      li a0, 0
      call exit
    child: la a0, subject
      call become
      bltz a0, done
    tick: mv a0, s0
      call sleep_until
      ${paths.map((_, index) => `la s2, path${index}\njal s4, try_both`).join("\n")}
      addi s0, s0, 1
      bne s0, s1, tick
    done: call exit
    try_both: li s3, 0
      ${["O_RDONLY", "O_WRONLY"].map((flag, bit) => `mv a0, s2\nli a1, ${flag}\ncall open\nbltz a0, 1f\ncall close\nori s3, s3, ${1 << bit}\n1:`).join("\n")}
      mv a0, s3
      li a7, 1
      ecall
      jr s4`;
}

function show({ start, end }: Interval): string {
  return `[${start}, ${end})`;
}

function compare(trial: Trial, story: Story, subject: string, rounds: readonly Round[], moved: boolean): void {
  const policy = trial.text(story.file);
  const { output, errors } = run(sourceOf(subject, rounds, moved), { policy, maxInstructions: 1_000_000 });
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
