// The line being typed, its cursor, and the lines typed before it.

import { type Character, Key } from "./keys.ts";

const HISTORY_LENGTH = 100;

function isBlank(character: Character): boolean {
  return character === " " || character === "\t";
}

/** The newest line is first. */
type History = (readonly Character[])[];

export class LineEditor {
  line: Character[] = [];
  cursor = 0;
  /** Of the line, in bytes. */
  size = 0;
  /** One for each subject, so that nobody recalls what another typed. */
  private readonly histories = new Map<string, History>();
  private history: History = [];
  /** Which line of the history is being edited, or -1 for the new line, which otherwise waits in `draft`. */
  private recalled = -1;
  private draft: readonly Character[] = [];

  insert(character: Character): void {
    this.line.splice(this.cursor++, 0, character);
    this.size += character.length;
  }

  /** A key that means nothing here is dropped. */
  edit(key: number): void {
    const { cursor, line } = this;
    if (key === Key.left) this.cursor = Math.max(0, cursor - 1);
    else if (key === Key.right) this.cursor = Math.min(line.length, cursor + 1);
    else if (key === Key.home) this.cursor = 0;
    else if (key === Key.end) this.cursor = line.length;
    else if (key === Key.backspace || key === Key.rubOut) this.erase(Math.max(0, cursor - 1), cursor);
    else if (key === Key.delete) this.erase(cursor, cursor + 1);
    else if (key === Key.eraseToStart) this.erase(0, cursor);
    else if (key === Key.eraseToEnd) this.erase(cursor, line.length);
    else if (key === Key.eraseWord) this.erase(this.startOfWord(), cursor);
    else if (key === Key.up) this.recall(this.recalled + 1);
    else if (key === Key.down) this.recall(this.recalled - 1);
  }

  remember(): void {
    const { line, history } = this;
    if (line.every(isBlank) || line.join("") === history[0]?.join("")) return;
    if (history.unshift([...line]) > HISTORY_LENGTH) history.pop();
  }

  /** Lines typed before anybody read belong to the first who does. */
  useHistoryOf(subject: string): void {
    const history = this.histories.get(subject) ?? (this.histories.size === 0 ? this.history : []);
    this.histories.set(subject, history);
    if (history !== this.history) this.recalled = -1;
    this.history = history;
  }

  clear(): void {
    this.recalled = -1;
    this.replace([]);
  }

  private erase(start: number, end: number): void {
    this.size -= this.line.splice(start, end - start).join("").length;
    this.cursor = start;
  }

  private startOfWord(): number {
    let start = this.cursor;
    while (start > 0 && isBlank(this.line[start - 1])) start--;
    while (start > 0 && !isBlank(this.line[start - 1])) start--;
    return start;
  }

  private recall(index: number): void {
    if (index < -1 || index >= this.history.length) return;
    if (this.recalled === -1) this.draft = this.line;
    this.recalled = index;
    this.replace(index === -1 ? this.draft : this.history[index]);
  }

  private replace(line: readonly Character[]): void {
    this.line = [...line];
    this.cursor = line.length;
    this.size = line.join("").length;
  }
}
