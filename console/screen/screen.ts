// The full-screen console: it takes the system's output and events, and redraws the current view when they change.

import type { KernelEvent } from "../../kernel/events.ts";
import { Keyboard } from "../session/keyboard.ts";
import type { Line, Output } from "../session/line.ts";
import type { Session } from "../session/session.ts";
import { clockBar, KEY_BAR } from "./bars.ts";
import { Display, type Frame } from "./display.ts";
import { EventsPane } from "./panes/events.ts";
import { MappingsPane } from "./panes/mappings.ts";
import { ShellPane } from "./panes/shell.ts";
import type { Area } from "./text.ts";
import { VIEWS, type View } from "./views.ts";

/** Milliseconds. */
const FRAME = 25;
/** A countdown alone is redrawn less often. */
const COUNTDOWN_FRAME = 100;
/** Below this size there is room for the shell alone, and below a frame's own size for nothing. */
const SMALL = { width: 40, height: 12 } as const;
const LEAST_FRAME = 4;

const NEXT_VIEW_KEY = "\x14"; // Ctrl-T

/** Terminals turn the mouse wheel into the arrow keys, in either of their two spellings. */
const SCROLL_KEYS: ReadonlyMap<string, { readonly lines?: number; readonly pages?: number }> = new Map([
  ["\x1b[5~", { pages: -1 }],
  ["\x1b[6~", { pages: 1 }],
  ["\x1b[A", { lines: -1 }],
  ["\x1bOA", { lines: -1 }],
  ["\x1b[B", { lines: 1 }],
  ["\x1bOB", { lines: 1 }],
]);

export function screenLine(): Line {
  const screen = new Screen();
  return { terminal: "interactive", input: new Keyboard((key) => screen.press(key)), output: screen, debugs: true };
}

class Screen implements Output {
  backlog = 0;
  private readonly pieces: Uint8Array[] = [];
  private readonly panes = { shell: new ShellPane(), mappings: new MappingsPane(), events: new EventsPane() };
  private view: View = VIEWS[0];
  private display?: Display;
  private timer?: NodeJS.Timeout;
  private isStale = true;
  private drawn = { tick: 0, time: 0 };
  private pageHeight = 1;

  open(session: Session): void {
    const display = new Display(() => this.invalidate());
    this.display = display;
    this.refresh(session, display);
    this.timer = setInterval(() => this.refresh(session, display), FRAME);
  }

  close(): void {
    clearInterval(this.timer);
    this.display?.close();
  }

  output(_stream: "output" | "error", bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.backlog += bytes.length;
  }

  columns(): number {
    return this.panes.shell.columns;
  }

  event(event: KernelEvent): void {
    this.panes.events.add(event);
    this.invalidate();
  }

  flush(): Promise<void> {
    this.backlog = 0;
    return this.panes.shell.write(Buffer.concat(this.pieces.splice(0)), () => this.invalidate());
  }

  press(key: string): "taken" | "passed" {
    this.invalidate();
    const scroll = SCROLL_KEYS.get(key);
    // In the shell the arrows belong to the line editor.
    if (scroll && (scroll.pages || this.view.scrolls !== "shell"))
      this.panes[this.view.scrolls].scroll(scroll.lines ?? (scroll.pages ?? 0) * this.pageHeight);
    else if (key === NEXT_VIEW_KEY) this.view = VIEWS[(VIEWS.indexOf(this.view) + 1) % VIEWS.length];
    else {
      // What is typed should be seen.
      if (this.view.scrolls !== "shell") this.view = VIEWS[0];
      this.panes.shell.scrollToEnd();
      return "passed";
    }
    return "taken";
  }

  private invalidate(): void {
    this.isStale = true;
  }

  private refresh(session: Session, display: Display): void {
    const { system } = session;
    const time = performance.now();
    const isCountdownDue = !this.panes.mappings.isEmpty && time - this.drawn.time >= COUNTDOWN_FRAME;
    if (!this.isStale && !isCountdownDue && system.clock.now === this.drawn.tick) return;
    this.isStale = false;
    this.drawn = { tick: system.clock.now, time };

    this.panes.mappings.update(system.timedMappings(), session.moment, time);
    const { width, height } = display.size;
    display.show({
      top: clockBar(system.clock, this.view, width),
      frames: this.framesIn({ x: 0, y: 1, width, height: height - 2 }),
      bottom: KEY_BAR,
    });
  }

  private framesIn(room: Area): Frame[] {
    if (Math.min(room.width, room.height) < LEAST_FRAME) return [];
    const isSmall = room.width < SMALL.width || room.height < SMALL.height;
    const places = isSmall ? [[this.view.scrolls, room] as const] : this.view.arrange(room);
    return places.map(([name, area]) => {
      const inside = { width: area.width - 2, height: area.height - 2 };
      if (name === this.view.scrolls) this.pageHeight = Math.max(1, inside.height - 1);
      return { area, picture: this.panes[name].draw(inside) };
    });
  }
}
