// Aging: a page's score is a count of its references, in which the old ones fade.

import type { Plugins, Replaceable, Replacement } from "timps";

/** What is left of a score after each eviction. Halving would forget too soon to tell an index from a scan. */
const DECAY = 0.98;
/** A page has to prove itself, for most pages of a scan are never used again. */
const FIRST_SCORE = 0.5;
/** However busy a page has been, it is soon forgotten once the program moves on. */
const HIGHEST_SCORE = 2;

class Aging implements Replacement {
  private readonly scores: Map<Replaceable, number> = new Map();

  add(page: Replaceable): void {
    // The reference that brought it in says nothing of its future.
    page.wasReferenced();
    this.scores.set(page, FIRST_SCORE);
  }

  remove(page: Replaceable): void {
    this.scores.delete(page);
  }

  victim(): Replaceable {
    for (const [page, score] of this.scores) {
      this.scores.set(page, Math.min(score * DECAY + Number(page.wasReferenced()), HIGHEST_SCORE));
    }
    return [...this.scores].reduce((lowest, other) => (other[1] < lowest[1] ? other : lowest))[0];
  }
}

export default { replacement: (): Replacement => new Aging() } satisfies Plugins;
