// The line discipline: keys become a line that can be corrected until Enter hands it over.

const LONGEST_LINE = 4095;
const ESCAPE = 0x1b;
const SPACE = 0x20;
const RUB_OUT: readonly number[] = [0x08, SPACE, 0x08];

export const Key = {
  interrupt: 0x03, // Ctrl-C
  endOfFile: 0x04, // Ctrl-D
  backspace: 0x08,
  tab: 0x09,
  newline: 0x0a,
  enter: 0x0d,
  eraseLine: 0x15, // Ctrl-U
  kill: 0x1c, // Ctrl-\
  delete: 0x7f,
} as const;

export class LineEditor {
  /** Finished lines. An empty one stands for the end of a file. */
  readonly lines: Uint8Array[] = [];
  private line: number[] = [];
  private previous = 0;
  /** Where it is in an escape sequence, such as an arrow key sends. Those are dropped. */
  private escape: "none" | "begun" | "parameters" = "none";

  /** Takes one byte, and gives what to echo. */
  press(key: number): readonly number[] {
    const isSecondHalfOfCrLf = key === Key.newline && this.previous === Key.enter;
    this.previous = key;
    if (isSecondHalfOfCrLf || this.skipsEscape(key)) return [];
    switch (key) {
      case Key.enter:
      case Key.newline:
        this.line.push(Key.newline);
        this.finishLine();
        return [Key.newline];
      case Key.endOfFile:
        this.finishLine();
        return [];
      case Key.backspace:
      case Key.delete:
        return this.eraseCharacter();
      case Key.eraseLine:
        return [...this.line].flatMap(() => this.eraseCharacter());
      default:
        if (key < SPACE && key !== Key.tab) return [];
        // A reader must not mistake a part of a line for the whole, so an overlong one goes on in the next read.
        if (this.line.length === LONGEST_LINE) this.finishLine();
        this.line.push(key);
        return [key === Key.tab ? SPACE : key];
    }
  }

  /** Hands over what has been typed, as at the end of the input. */
  flush(): void {
    if (this.line.length > 0) this.finishLine();
  }

  discard(): void {
    this.line = [];
    this.lines.length = 0;
  }

  private finishLine(): void {
    this.lines.push(Uint8Array.from(this.line));
    this.line = [];
  }

  /** A character may be several bytes of UTF-8, of which all but the first begin with the bits 10. */
  private eraseCharacter(): readonly number[] {
    if (this.line.length === 0) return [];
    while (this.line.length > 1 && this.line[this.line.length - 1] >> 6 === 0b10) this.line.pop();
    this.line.pop();
    return RUB_OUT;
  }

  private skipsEscape(key: number): boolean {
    if (key < SPACE) {
      this.escape = key === ESCAPE ? "begun" : "none";
      return key === ESCAPE;
    }
    if (this.escape === "none") return false;
    const character = String.fromCharCode(key);
    const goesOn = this.escape === "begun" ? character === "[" || character === "O" : character < "@";
    this.escape = goesOn ? "parameters" : "none";
    return true;
  }
}
