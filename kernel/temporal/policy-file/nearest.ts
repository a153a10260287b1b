// Guesses which name a misspelt one was meant to be.

/** Comparing two words takes the product of their lengths, and nobody types one longer than this. */
const LONGEST_WORD = 100;

/** The closest of `names`, if one is close: a slip for every three letters, and at most three, whatever the case. */
export function nearest(word: string, names: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  let best: string | undefined;
  let slipsAllowed = Math.min(Math.ceil(word.length / 3), 3);
  for (const name of names) {
    if (Math.abs(name.length - word.length) > slipsAllowed) continue;
    const slips = slipsBetween(word.toLowerCase(), name.toLowerCase());
    if (slips <= slipsAllowed) [best, slipsAllowed] = [name, slips - 1];
  }
  return best;
}

/** The edit distance: how many letters must be added, dropped, changed or swapped with a neighbour. */
function slipsBetween(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], twoAbove[j - 2] + 1);
      }
    }
    [twoAbove, above] = [above, row];
  }
  return above[b.length];
}
