// A page-replacement policy. As it stands it evicts the newest page: the places marked TODO are yours.

import type { Plugins, Replaceable, Replacement } from "timps";

class Aging implements Replacement {
  // TODO: keep a score for each page.
  private readonly pages: Replaceable[] = [];

  add(page: Replaceable): void {
    this.pages.push(page);
  }

  remove(page: Replaceable): void {
    this.pages.splice(this.pages.indexOf(page), 1);
  }

  victim(): Replaceable {
    // TODO: age every score, credit the pages that were referenced, and give the page with the lowest.
    return this.pages[this.pages.length - 1];
  }
}

export default { replacement: (): Replacement => new Aging() } satisfies Plugins;
