// Which page leaves RAM when a frame is needed: a policy that plugs in, and the two that come with the kernel.

/** What a policy knows of a page. The same object stands for the page for as long as it is in RAM. */
export interface Replaceable {
  /** Whether the page has been touched since this was last asked. It reads the page tables' A bits, and clears them. */
  wasReferenced(): boolean;
}

export interface Replacement<T extends Replaceable = Replaceable> {
  /** The page has come into RAM. */
  add(page: T): void;
  /** The page has left RAM, as a victim or because it was freed. */
  remove(page: T): void;
  /** One of the pages that have been added and not removed. There is always one. */
  victim(): T;
}

/** First in, first out. A `Set` keeps the order in which things were added. */
export class Fifo implements Replacement {
  protected readonly queue: Set<Replaceable> = new Set();

  add(page: Replaceable): void {
    this.queue.add(page);
  }

  remove(page: Replaceable): void {
    this.queue.delete(page);
  }

  victim(): Replaceable {
    const [oldest] = this.queue;
    return oldest;
  }
}

/** The clock's hand is the head of the queue. A page that has been used since the hand last passed gets a second chance. */
export class Clock extends Fifo {
  override victim(): Replaceable {
    for (const page of this.queue) {
      if (!page.wasReferenced()) return page;
      this.remove(page);
      this.add(page);
    }
    return super.victim();
  }
}
