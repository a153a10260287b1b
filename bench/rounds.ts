// A `timps run` that stays alive and does a round of work on request. So a round can be timed without the start-up,
// once the host's compiler is warm, and several systems can take turns.

import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { check, ENVIRONMENT, LONGEST_MILLISECONDS, TIMPS } from "./measure.ts";

/** The guest reads a request from its input, and writes a dot when it has done. It exits if anything goes wrong. */
export class Rounds {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<unknown>;
  private readonly answers: AsyncIterator<string>;
  private errors = "";

  constructor(parameters: readonly string[]) {
    this.child = spawn(TIMPS[0], [...TIMPS.slice(1), "run", "--stats", ...parameters], {
      env: ENVIRONMENT,
      timeout: LONGEST_MILLISECONDS,
    });
    this.closed = once(this.child, "close");
    this.answers = this.child.stdout.setEncoding("utf8")[Symbol.asyncIterator]();
    this.child.stdin.on("error", () => {}); // A guest that has ended shows in its answer.
    this.child.stderr.on("data", (text) => {
      this.errors += text;
    });
  }

  /** Sends the words of a request, and gives the seconds until the answer. */
  async time(...words: number[]): Promise<number> {
    const start = performance.now();
    this.child.stdin.write(new Uint8Array(Uint32Array.from(words).buffer));
    const { value } = await this.answers.next();
    const seconds = (performance.now() - start) / 1000;
    if (value !== ".") check(false, `the guest failed in round ${words.join(" ")}:\n${await this.finish()}`);
    return seconds;
  }

  /** Ends the guest's input, and so the guest. It gives the report of `--stats`. */
  async finish(): Promise<string> {
    this.child.stdin.end();
    while (!(await this.answers.next()).done); // The process does not close until its output has been read.
    await this.closed;
    return this.errors;
  }
}
