// Lab 6: a server that lends one page, to many readers and to one writer at a time.

import type { Lab, Trial } from "timps";
import { Ask, MOST_TICKS, play, type Visit } from "./visits.ts";

function visit(at: number, kind: number, ticks: number, more: Partial<Visit> = {}): Visit {
  return { at, kind, ticks, ...more };
}

/** A first writer, and the tick at which its loan ends. */
function firstWriter(trial: Trial): [Visit, number] {
  const writer = visit(1 + trial.random(20), Ask.write, 5 + trial.random(5));
  return [writer, writer.at + writer.ticks];
}

export default {
  checks: [
    {
      name: "readers get the page, for at most 10 ticks",
      points: 15,
      hint: "Set the address, pages, modes and until of the reply. TICKS is unsigned: limit it before you add.",
      run(trial: Trial): void {
        const lengths = [1 + trial.random(9), MOST_TICKS, 11 + trial.random(100), 2 ** 31, 2 ** 32 - 1];
        play(
          trial,
          lengths.map((ticks, index) => visit(index + 1, Ask.read, ticks)),
        );
      },
    },
    {
      name: "one writer at a time",
      points: 20,
      hint: "A loan until tick t is over at t. Only a writer's loan takes the pen, and a refusal changes nothing.",
      run(trial: Trial): void {
        const [writer, due] = firstWriter(trial);
        const visits = [writer, visit(due - 2, Ask.read, 9), visit(due - 1, Ask.write, 9), visit(due, Ask.write, 2)];
        for (let at = due + 1; visits.length < 16; at += 1 + trial.random(3)) {
          visits.push(visit(at, trial.random(3) ? Ask.write : Ask.read, 1 + trial.random(12)));
        }
        play(trial, visits);
      },
    },
    {
      name: "a client can wait for the pen",
      points: 15,
      hint: "Sleep until the pen is free, and count the loan from the tick at which you wake.",
      run(trial: Trial): void {
        const [writer, due] = firstWriter(trial);
        play(trial, [writer, visit(due - 3, Ask.wait, 4), visit(due + 1, Ask.write, 1), visit(due + 9, Ask.wait, 50)]);
      },
    },
    {
      name: "bad requests are refused",
      points: 10,
      hint: "Check the length, the kind and the ticks first, even while the pen is out.",
      run(trial: Trial): void {
        const [writer, due] = firstWriter(trial);
        play(trial, [
          writer,
          visit(due - 2, Ask.write, 0),
          visit(due - 1, Ask.wait, 0),
          ...[0, 4 + trial.random(99), 2 ** 32 - 1].map((kind, index) => visit(due + index, kind, 5)),
          visit(due + 3, Ask.write, 5, { length: 5 }),
          visit(due + 4, Ask.read, 5, { length: 9 + trial.random(99) }),
          visit(due + 5, Ask.write, 5),
        ]);
      },
    },
    {
      name: "pages that clients lend are not kept",
      points: 10,
      hint: "Unmap a request's pages as soon as it arrives, whether it is valid or not.",
      run(trial: Trial): void {
        const visits = [Ask.read, 0, Ask.write, Ask.write].map((kind, index) =>
          visit(index + 1, kind, 5, { pages: 2 + trial.random(2) }),
        );
        const mappings = play(trial, visits).mappings();
        const kept = mappings.filter(({ object }) => object !== "/board");
        trial.expect("the number of clients' loans that the server still maps", kept.length, 0);
      },
    },
    {
      name: "a client dies while it waits",
      points: 15,
      hint: "Look at what reply returns. If it failed then nothing was lent, and the pen is still free.",
      run(trial: Trial): void {
        const [writer, due] = firstWriter(trial);
        play(trial, [writer, visit(due - 3, Ask.wait, 9, { killed: true }), visit(due + 1, Ask.write, 3)]);
      },
    },
    {
      name: "the server's own grant ends",
      points: 15,
      hint: "expiry(page) says when your grant ends. After that a reply with a loan fails, and the client still waits.",
      run(trial: Trial): void {
        const [writer, due] = firstWriter(trial);
        const end = due - 1;
        const late = [Ask.write, Ask.read, Ask.wait].map((kind, index) => visit(end + index, kind, 5));
        play(trial, [writer, visit(end - 2, Ask.read, 9), visit(end - 1, Ask.write, 1), ...late], end);
      },
    },
  ],
} satisfies Lab;
