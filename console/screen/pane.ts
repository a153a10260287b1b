// A pane is one framed part of the screen. It turns what it knows into rows, and never touches the terminal.

import type { Point, Row, Size } from "./text.ts";

export interface Picture {
  readonly title: string;
  readonly rows: readonly Row[];
  readonly cursor?: Point;
}

export interface Pane {
  draw(size: Size): Picture;
}

export function scrolledTitle(title: string, linesBack: number): string {
  return linesBack > 0 ? `${title} (${linesBack} back)` : title;
}
