// Tries the power cuts of one boot, and judges what recovery makes of each.

import type { Trial } from "timps";
import { DATA_BLOCKS } from "./starter/layout.ts";
import { type Cut, type Image, isSame, type Life, type LogClass, live, versionsIn } from "./starter/power.ts";

export interface Boot {
  readonly transactions: number[][];
  readonly cut: Cut;
}

/** Which sets of the unflushed writes to lose. */
export type Losses = (unflushed: number[]) => number[][];

const MOST_FOR_EVERY_SUBSET = 4;

export const loseNone: Losses = () => [[]];

/** Every subset of a few writes. Of more: none, all, each alone, and all but each. */
export const loseAny: Losses = (writes) =>
  writes.length <= MOST_FOR_EVERY_SUBSET
    ? Array.from({ length: 2 ** writes.length }, (_, bits) => writes.filter((_, index) => (bits >> index) & 1))
    : [[], writes, ...writes.flatMap((one) => [[one], writes.filter((other) => other !== one)])];

export function cutsOf({ disk }: Life, losses: Losses, from: number = 0): Cut[] {
  const cuts: Cut[] = [];
  for (let after = from; after <= disk.operations.length; after++) {
    cuts.push(...losses(disk.unflushed(after)).map((lost) => ({ after, lost })));
  }
  return cuts;
}

/** What the last commit to return left, or what the one under way would leave. */
export function allowedAfter({ states, returns }: Life, { after }: Cut): Image[] {
  const committed = returns.slice(1).filter((count) => count <= after).length;
  return states.slice(committed, committed + 2);
}

/** Recovers from the image that the boots left, and fails unless the data is one of those allowed. */
export function judge(trial: Trial, Log: LogClass, image: Image, allowed: Image[], boots: Boot[]): void {
  let happened: string;
  try {
    const data = live(Log, image).states[0].slice(0, DATA_BLOCKS);
    if (allowed.some((state) => data.every((bytes, block) => isSame(bytes, state[block])))) return;
    happened = `they hold ${versionsIn(data)}`;
  } catch (thrown) {
    happened = `recovery threw ${thrown}`;
  }
  trial.fail(
    `after recovery the data blocks hold versions ${allowed.map(versionsIn).join(", or ")}`,
    `${happened}. To see it, set BOOTS in replay.ts to ${JSON.stringify(boots)}`,
  );
}
