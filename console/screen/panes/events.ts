// The kernel's latest events, the newest at the bottom.

import { describeEvent, type KernelEvent } from "../../../kernel/events.ts";
import { type Pane, type Picture, scrolledTitle } from "../pane.ts";
import { Colour, faint, type Row, type Size, wrap } from "../text.ts";

const KEPT = 1000;

const COLOURS: Readonly<Partial<Record<KernelEvent["kind"], number>>> = {
  granted: Colour.green,
  mapped: Colour.green,
  refused: Colour.yellow,
  "unknown-call": Colour.yellow,
  expired: Colour.red,
  revoked: Colour.red,
  killed: Colour.red,
  "subject-set": Colour.cyan,
  "label-set": Colour.cyan,
  "grant-set": Colour.cyan,
  "subject-deleted": Colour.cyan,
  "label-deleted": Colour.cyan,
  "grant-deleted": Colour.cyan,
};

export class EventsPane implements Pane {
  private readonly events: KernelEvent[] = [];
  /** How many of the newest are out of sight. */
  private hidden = 0;

  add(event: KernelEvent): void {
    this.events.push(event);
    if (this.events.length > KEPT) this.events.shift();
    if (this.hidden > 0) this.hidden++;
  }

  /** Towards the past if `lines` is negative. */
  scroll(lines: number): void {
    this.hidden = Math.max(0, this.hidden - lines);
  }

  draw({ width, height }: Size): Picture {
    this.hidden = Math.min(this.hidden, Math.max(0, this.events.length - height));
    const end = this.events.length - this.hidden;
    const shown = this.events.slice(Math.max(0, end - height), end);
    return {
      title: scrolledTitle("Kernel events", this.hidden),
      rows: shown.flatMap((event) => rowsOf(event, width)).slice(-height),
    };
  }
}

function rowsOf(event: KernelEvent, width: number): Row[] {
  const margin = `tick ${String(event.tick).padEnd(3)} pid ${String(event.pid).padEnd(2)} `;
  return wrap(describeEvent(event), width - margin.length).map((text, index) => [
    faint(index === 0 ? margin : " ".repeat(margin.length)),
    { text, colour: COLOURS[event.kind] },
  ]);
}
