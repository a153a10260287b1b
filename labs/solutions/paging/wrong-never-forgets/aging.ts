// Wrong: the counts never fade, so the pages of a finished phase stay for ever.

import type { Plugins, Replaceable, Replacement } from "timps";

class Counting implements Replacement {
  private pages: { readonly page: Replaceable; uses: number }[] = [];

  add(page: Replaceable): void {
    this.pages.push({ page, uses: 0 });
  }

  remove(page: Replaceable): void {
    this.pages = this.pages.filter((entry) => entry.page !== page);
  }

  victim(): Replaceable {
    for (const entry of this.pages) if (entry.page.wasReferenced()) entry.uses++;
    return this.pages.toSorted((one, other) => one.uses - other.uses)[0].page;
  }
}

export default { replacement: (): Replacement => new Counting() } satisfies Plugins;
