// Collects what is wrong with a policy, so that one run reports all of it.

import { PolicyError } from "./error.ts";
import { type KeyPath, type Location, locator } from "./locate.ts";
import { nearest } from "./nearest.ts";

interface Problem {
  readonly path: KeyPath;
  readonly message: string;
  /** The other party to a conflict. */
  readonly other?: KeyPath;
}

/** A guess compares a word with every name, which is too slow to do for each error of a huge policy. */
const MOST_GUESSES = 20;

export class Problems {
  private readonly found: Problem[] = [];
  private guesses = 0;
  readonly locate: (path: KeyPath) => Location;

  constructor(toml: string) {
    this.locate = locator(toml);
  }

  add(problem: Problem): void {
    this.found.push(problem);
  }

  guess(word: string, names: Iterable<string>): string | undefined {
    return this.guesses++ < MOST_GUESSES ? nearest(word, names) : undefined;
  }

  throwIfAny(name: string): void {
    if (this.found.length === 0) return;
    const diagnostics = this.found.map(({ path, message, other }) => ({
      ...this.locate(path),
      message: other ? `${message} (see line ${this.locate(other).line})` : message,
    }));
    throw new PolicyError(name, diagnostics);
  }
}
