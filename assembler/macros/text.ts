// A line as text, before the grammar sees it. A macro's body need not be assembly until its arguments are put in.

import type { Line, Site } from "../diagnostics.ts";

export const QUOTED: RegExp = /"(?:\\.|[^"\\])*"|'(?:\\.\w*|.)'?/g;
export const NAME: RegExp = /[\p{L}_.$][\p{L}\d_.$]*/u;

const HEAD = /^(\s*(?:[^\s:"',]+\s*:\s*)*)([\p{L}_.$][\p{L}\d_.$]*)(?!\s*=[^=])/u;
const QUOTED_OR_NAME = new RegExp(`${QUOTED.source}|\\d\\w*|%?${NAME.source}`, "gu");

/** The word that says what a statement is. */
export interface Head {
  /** In small letters. */
  readonly word: string;
  readonly site: Site;
  /** What comes before it and after it. */
  readonly labels: string;
  readonly rest: string;
}

export function headOf(line: Line): Head | undefined {
  const found = HEAD.exec(line.code);
  if (!found) return undefined;
  const [{ length: end }, labels, word] = found;
  const site = { line, span: { start: labels.length, end } };
  return { word: word.toLowerCase(), site, labels, rest: line.code.slice(end).trim() };
}

/** The same columns, with each string and character masked. */
export function outsideQuotes(code: string): string {
  return code.replace(QUOTED, (found) => "_".repeat(found.length));
}

/** The statements between semicolons, each as a line of its own that keeps its columns. */
export function statementsIn(line: Line): Line[] {
  return [...outsideQuotes(line.code).matchAll(/[^;]+/g)].map(({ 0: { length }, index }) => ({
    ...line,
    code: (" ".repeat(index) + line.code.slice(index, index + length)).trimEnd(),
  }));
}

/** Replaces whole names outside strings. A name may begin with `%`, as the parameters of RARS's macros do. */
export function replaceNames(code: string, replacements: ReadonlyMap<string, string>): string {
  return code.replace(QUOTED_OR_NAME, (found) => replacements.get(found) ?? found);
}

/** An error shows the text that was assembled, so that its caret is in the right place. */
export function rewritten(line: Line, code: string): Line {
  return code === line.code ? line : { ...line, code, text: code };
}

const OPERATOR = /[-+*/|&^<>=]/;

/** Arguments end at a comma, or at a space that touches no operator, but not within quotes or parentheses. */
export function splitArguments(text: string): { text: string; start: number }[] {
  const bare = outsideQuotes(text);
  const found: { text: string; start: number }[] = [];
  let start = 0;
  let depth = 0;
  for (const { 0: mark, index } of bare.matchAll(/[()]|\s*,\s*|\s+/g)) {
    if (mark === "(" || mark === ")") depth += mark === "(" ? 1 : -1;
    const end = index + mark.length;
    const joins = !mark.includes(",") && (OPERATOR.test(bare[index - 1] ?? "") || OPERATOR.test(bare[end] ?? ""));
    if (depth > 0 || mark === ")" || joins) continue;
    found.push({ text: text.slice(start, index), start });
    start = end;
  }
  return start < text.length ? [...found, { text: text.slice(start), start }] : found;
}

export function unquoted(text: string): string {
  return /^".*"$/s.test(text) ? text.slice(1, -1) : text;
}
