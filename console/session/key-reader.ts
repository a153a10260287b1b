// Cuts what a terminal sends into keys and pasted text. The strings are Latin-1: each byte is one character, so a
// UTF-8 sequence passes unharmed even when it comes in halves.

export interface Typed {
  /** `text` is a run of printable characters, and `key` one control character or escape sequence. */
  readonly kind: "key" | "text" | "paste";
  readonly text: string;
}

/** A terminal that has been asked to puts these around what is pasted. */
const PASTE = { start: "\x1b[200~", end: "\x1b[201~" } as const;

// biome-ignore lint/suspicious/noControlCharactersInRegex: keys are made of control characters
const TOKEN = /\x1b\[[0-?]*[@-~]|\x1bO[A-Z]|([ -~\x80-\xff]+)|./gs;
// biome-ignore lint/suspicious/noControlCharactersInRegex: as above
const UNFINISHED = /\x1b(\[[0-?]{0,16}|O)?$/;
/** Pasted text may not edit the line, interrupt a program or quit. */
const PASTABLE = /^[\t\n\r -~\x80-\xff]/;

export class KeyReader {
  /** The start of an escape sequence, or else the Escape key: only time can tell. */
  private held = "";
  private isPasting = false;

  get isUndecided(): boolean {
    return this.held !== "" && !this.isPasting;
  }

  read(chunk: string): Typed[] {
    const text = this.held + chunk;
    this.held = UNFINISHED.exec(text)?.[0] ?? "";
    return this.cut(text.slice(0, text.length - this.held.length));
  }

  /** Nothing has followed, so what is held was typed. */
  settle(): Typed[] {
    const { held } = this;
    this.held = "";
    return this.cut(held);
  }

  private cut(chunk: string): Typed[] {
    const typed: Typed[] = [];
    for (const [text, printable] of chunk.matchAll(TOKEN)) {
      if (text === PASTE.start || text === PASTE.end) this.isPasting = text === PASTE.start;
      else if (!this.isPasting) typed.push({ kind: printable ? "text" : "key", text });
      else if (PASTABLE.test(text)) {
        const before = typed.at(-1)?.kind === "paste" ? typed.pop()?.text : "";
        typed.push({ kind: "paste", text: before + text });
      }
    }
    return typed;
  }
}
