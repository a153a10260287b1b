// The host's terminal, through blessed. This is the only file that knows blessed, and the only way onto the screen.

import { PassThrough } from "node:stream";
import blessed from "blessed";
import type { Picture } from "./pane.ts";
import type { Area, Point, Row, Size, Style } from "./text.ts";

/** The parts of blessed that its type declarations leave out. */
interface Internals {
  readonly unicode: { charWidth(character: string): number };
  program(options: object): blessed.BlessedProgram & { tput: { colors: number; brokenACS: boolean } };
}

const { unicode, program: createProgram } = blessed as unknown as Internals;

const DEFAULT_COLOUR = 0x1ff;
/** Controls, marks that join or reorder their neighbours, and characters on whose width terminals disagree. */
const UNSAFE = /[\p{C}\p{M}\p{Zl}\p{Zp}\p{Emoji_Presentation}\u{10000}-\u{10ffff}]/u;

export interface Frame {
  /** With the border. Neighbours overlap by one cell, and share it. */
  readonly area: Area;
  readonly picture: Picture;
}

export interface Scene {
  readonly top: Row;
  readonly frames: readonly Frame[];
  readonly bottom: Row;
}

export class Display {
  private readonly screen: blessed.Widgets.Screen;
  private readonly hasColour = !process.env.NO_COLOR;
  private readonly boxes: blessed.Widgets.BoxElement[] = [];
  private scene: Scene = { top: [], frames: [], bottom: [] };

  constructor(onResize: () => void) {
    // blessed misreads newer terminfo entries and prints its complaints. Every terminal in use understands the basic
    // xterm entry, of which blessed has a copy. The keys are read elsewhere, so it gets an input that stays silent.
    const program = createProgram({ terminal: "xterm", extended: false, input: new PassThrough() });
    program.tput.colors = process.env.TERM?.includes("256color") ? 256 : 16;
    // Frames are then drawn in Unicode, or in ASCII where the locale is not UTF-8.
    program.tput.brokenACS = true;
    this.screen = blessed.screen({ program, dockBorders: true, fullUnicode: true });
    this.screen.on("resize", onResize);
  }

  get size(): Size {
    return { width: this.screen.cols, height: this.screen.rows };
  }

  show(scene: Scene): void {
    const { screen, boxes } = this;
    const { width, height } = this.size;
    this.scene = scene;
    while (boxes.length > scene.frames.length) boxes.pop()?.destroy();
    while (boxes.length < scene.frames.length) boxes.push(this.createBox(boxes.length));
    for (const [index, { area }] of scene.frames.entries()) {
      Object.assign(boxes[index].position, { left: area.x, top: area.y, width: area.width, height: area.height });
    }
    screen.clearRegion(0, width, 0, height);
    this.paint(scene.top, { x: 0, y: 0 }, width);
    this.paint(scene.bottom, { x: 0, y: height - 1 }, width);
    screen.render();
    this.placeCursor();
  }

  close(): void {
    this.screen.destroy();
  }

  private createBox(index: number): blessed.Widgets.BoxElement {
    const style = this.hasColour ? { border: { fg: "lightblack" } } : {};
    const box = blessed.box({ parent: this.screen, border: "line", style });
    box.on("render", () => this.fill(this.scene.frames[index]));
    return box;
  }

  private fill({ area: { x, y, width, height }, picture }: Frame): void {
    this.paint([{ text: ` ${picture.title} `, bold: true }], { x: x + 2, y }, width - 4);
    for (const [line, row] of picture.rows.slice(0, height - 2).entries()) {
      this.paint(row, { x: x + 1, y: y + 1 + line }, width - 2);
    }
  }

  /** Cell by cell, so that blessed's parsers of tags and escape sequences never see the text. */
  private paint(row: Row, { x, y }: Point, width: number): void {
    let column = x;
    for (const span of row) {
      const attribute = this.attributeOf(span);
      for (const character of span.text) {
        const safe = UNSAFE.test(character) ? "?" : character;
        const cells = this.screen.fullUnicode && unicode.charWidth(safe) === 2 ? 2 : 1;
        if (column + cells > x + width) return;
        this.screen.fillRegion(attribute as never, safe, column, column + 1, y, y + 1);
        column += cells;
      }
    }
  }

  /**   22 .. 18 | 17 .. 9 | 8 .. 0
   *     flags   | colour  | background
   */
  private attributeOf({ colour, background, bold, underline, inverse }: Style): number {
    const flags = (bold ? 1 : 0) | (underline ? 2 : 0) | (inverse ? 8 : 0);
    const shown = (wanted?: number): number => (this.hasColour ? wanted : undefined) ?? DEFAULT_COLOUR;
    return (flags << 18) | (shown(colour) << 9) | shown(background);
  }

  private placeCursor(): void {
    const { program } = this.screen;
    const frame = this.scene.frames.find(({ picture }) => picture.cursor);
    if (frame?.picture.cursor) {
      program.cup(frame.area.y + 1 + frame.picture.cursor.y, frame.area.x + 1 + frame.picture.cursor.x);
      program.showCursor();
    } else program.hideCursor();
  }
}
