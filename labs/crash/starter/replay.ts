// Shows power cuts step by step:  timps run --plugin replay.ts idle.s

import type { Plugins } from "timps";
import { UndoLog } from "./log.ts";
import { type Cut, type Image, live, newImage, versionsIn } from "./power.ts";

declare const console: { log(text: string): void };

/** Each boot runs recovery, then its transactions, and ends in its cut. Paste the grader's list here. */
const BOOTS: { transactions: number[][]; cut: Cut }[] = [{ transactions: [[3, 5]], cut: { after: 1, lost: [] } }];

let image: Image = newImage();
for (const { transactions, cut } of BOOTS) {
  const { disk } = live(UndoLog, image, transactions);
  console.log("boot");
  for (const [index, operation] of disk.operations.slice(0, cut.after).entries()) {
    const what = operation === "flush" ? operation : `write block ${operation.block}`;
    console.log(`  ${index + 1}: ${what}${cut.lost.includes(index + 1) ? " (lost)" : ""}`);
  }
  image = disk.imageAt(cut);
  console.log(`power cut, with versions ${versionsIn(image)}`);
}
console.log(`recovered, with versions ${versionsIn(live(UndoLog, image).states[0])}`);

export default { calls: {} } satisfies Plugins;
