// Finds the known word that a misspelt one was probably meant to be.

/** No one misspells a longer word by hand, and comparing takes the square of the length. */
const LONGEST_WORD = 64;
/** Keeps a hint cheap in a generated program with a great many symbols. */
const MOST_COMPARISONS = 2000;

/** How many letters must be added, dropped, changed or swapped with a neighbour to make one word the other. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const changed = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(changed, row[j - 1] + 1, rows[i - 1][j] + 1, swapped ? rows[i - 2][j - 2] + 1 : changed);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

export function didYouMean(word: string, known: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let toBeat = word.length < 6 ? 2 : 3;
  let comparisons = 0;
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) >= toBeat) continue;
    if (++comparisons > MOST_COMPARISONS) break;
    const meant = candidate.toLowerCase();
    // The first letter is seldom the wrong one, so it settles a tie.
    const distance = editDistance(typed, meant) + (typed[0] === meant[0] ? 0 : 0.5);
    if (distance < toBeat) [best, toBeat] = [candidate, distance];
  }
  return best && `did you mean \`${best}\`?`;
}
