// A real terminal's keys, in raw mode: the guest's terminal server does the echoing and the editing.

import type { Input } from "./line.ts";
import type { Session } from "./session.ts";

const QUIT_KEY = "\x18"; // Ctrl-X

/** A key that the console keeps for itself, as the characters that the terminal sends for it. */
export type KeyFilter = (key: string) => "taken" | "passed";

// biome-ignore lint/suspicious/noControlCharactersInRegex: keys are made of control characters
const KEY = /\x1b\[[\d;]*[@-~]|\x1bO[A-Z]|[ -\xff]+|./gs;

export class Keyboard implements Input {
  constructor(private readonly filter?: KeyFilter) {}

  open(session: Session): void {
    const hangUp = (): void => session.stop({ kind: "quit" });
    process.stdin
      .on("error", hangUp)
      .on("end", hangUp)
      .on("data", (bytes: Buffer) => this.press(session, bytes))
      .setRawMode(true);
  }

  canWake(): boolean {
    return true;
  }

  close(): void {
    process.stdin.setRawMode(false).pause();
  }

  /** In Latin-1 each byte is one character, so a UTF-8 sequence passes unharmed even when it comes in halves. */
  private press(session: Session, bytes: Buffer): void {
    for (const [key] of bytes.toString("latin1").matchAll(KEY)) {
      if (key === QUIT_KEY) session.stop({ kind: "quit" });
      else if (this.filter?.(key) !== "taken") session.send({ kind: "input", bytes: Buffer.from(key, "latin1") });
    }
  }
}
