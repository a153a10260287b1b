// A script for the harness, with the lines that each of its steps should print.

import { PAGE_SIZE, run, type Trial } from "timps";

export const Flag = { R: 2, W: 4, X: 8, U: 16, untimed: 256 } as const;
export const MEGAPAGE = 1024 * PAGE_SIZE;
export const FRAMES = 0x8040_0000;

const INSTRUCTIONS_PER_TICK = 30_000;
const MAX_INSTRUCTIONS = 1_000_000;

function hex(value: number): string {
  return (value >>> 0).toString(16).padStart(8, "0");
}

export class Script {
  /** The tick at which it starts. */
  readonly start: number;
  private readonly steps: string[] = [];
  private readonly lines: { readonly text: string; readonly step: number }[] = [];
  private frame: number;

  constructor(private readonly trial: Trial) {
    this.start = 1 + trial.random(1_000_000);
    this.frame = FRAMES + trial.random(900) * PAGE_SIZE;
  }

  step(routine: string, ...args: number[]): this {
    const words = [0, 1, 2].map((index) => (args[index] ? `0x${(args[index] >>> 0).toString(16)}` : "0"));
    this.steps.push(`.word ${routine}, ${words.join(", ")}`);
    return this;
  }

  prints(word: string, first: number, second: number): this {
    this.lines.push({ text: `${word} ${hex(first)} ${hex(second)}`, step: this.steps.length });
    return this;
  }

  /** Maps a fresh frame at the page of `address`, with `word` at that address, and gives the word's physical address. */
  map(address: number, flags: number, word: number): number {
    const offset = address % PAGE_SIZE;
    this.frame += PAGE_SIZE;
    this.step("poke", this.frame + offset, word).step("map_page", address - offset, this.frame, flags | Flag.U);
    return this.frame + offset;
  }

  /** Runs it, and fails at the first line that is wrong. */
  check(): void {
    const { trial, steps, lines } = this;
    const words = [...steps, ".word finish, 0, 0, 0", ""].join("\n");
    // The lab's own includes are pasted in, so that the student's copies have no say.
    const harness = trial
      .own("starter/harness.s")
      .replace(/\.include "(.*)"/g, (_, name: string) => trial.own(`starter/${name}`));
    const others = { "harness.s": harness, "script.s": `.data\n.balign 4\n.globl script\nscript:\n${words}` };
    const computer = run(trial.program("supervisor.s", { bare: true, with: others }), {
      bare: true,
      start: this.start,
      tick: INSTRUCTIONS_PER_TICK,
      maxInstructions: MAX_INSTRUCTIONS,
    });
    const printed = computer.output.split("\n");
    const ending = computer.outcome === "exited" ? computer.errors || "it ended" : "it ran on without end";
    for (const [index, { text, step }] of lines.entries()) {
      if (printed[index] === text) continue;
      trial.fail(
        `"${text}" from the last of these steps, in a run with --start ${this.start}:\n  ${steps.slice(0, step).join("\n  ")}`,
        printed[index] ? `it printed "${printed[index]}"` : ending,
      );
    }
    trial.expect("what follows the last step", printed.slice(lines.length).join("\n"), "");
  }
}
