// A pane is one framed part of the screen. It turns what it knows into rows, and never touches the terminal.

import type { System } from "../../kernel/system.ts";
import type { Debugger } from "../debugger/debugger.ts";
import type { Session } from "../session/session.ts";
import type { Point, Row, Size } from "./text.ts";

export interface Picture {
  readonly title: string;
  readonly rows: readonly Row[];
  readonly cursor?: Point;
}

/** What a pane may look at and ask for. */
export interface Workbench {
  readonly session: Session;
  readonly system: System;
  readonly debug: Debugger;
  /** The lines of a source file that a program names, if they can be had. */
  source(file: string): readonly string[] | undefined;
  /** Has the user type a line in the bottom bar. Escape gives no answer. */
  ask(question: string, answered: (text: string) => void): void;
  /** Shows a message in the bottom bar until the next key. */
  say(message: string): void;
}

export type KeyHint = readonly [key: string, action: string];

export interface Pane {
  draw(size: Size): Picture;
  /** For the bottom bar. */
  readonly keys?: readonly KeyHint[];
  /** `key` is a character, or `up`, `down`, `left`, `right`, `pageup`, `pagedown`, `home`, `end`, `enter` or `tab`. */
  press?(key: string): "taken" | "passed";
}

export function scrolledTitle(title: string, linesBack: number): string {
  return linesBack > 0 ? `${title} (${linesBack} back)` : title;
}
