// Decides when the screen is drawn: at once after a key, a few times a second while the guest runs, and else never.

import type { Desk } from "./desk.ts";
import { Display } from "./display.ts";
import { panesInView, sceneOf } from "./scene.ts";

/** The least milliseconds between two frames, by what has changed. */
export const Pace = { key: 0, output: 20, guest: 100 } as const;

/** It has the host's screen from its construction until `close`. */
export class Painter {
  private readonly display = new Display(() => this.request(Pace.key));
  private readonly watch = setInterval(() => this.look(), Pace.guest);
  private next?: { readonly timer: NodeJS.Timeout; readonly time: number };
  private drawn = { time: 0, position: 0, tick: 0 };

  constructor(private readonly desk: Desk) {}

  request(pace: number): void {
    const time = this.drawn.time + pace;
    if (this.next && this.next.time <= time) return;
    clearTimeout(this.next?.timer);
    this.next = { time, timer: setTimeout(() => this.draw(), Math.max(0, time - performance.now())) };
  }

  draw(): void {
    const { system, debug } = this.desk.bench;
    clearTimeout(this.next?.timer);
    this.next = undefined;
    this.display.show(sceneOf(this.desk, this.display.size));
    this.drawn = { time: performance.now(), position: debug.port.position, tick: system.clock.now };
  }

  close(): void {
    clearInterval(this.watch);
    clearTimeout(this.next?.timer);
    this.display.close();
  }

  private look(): void {
    const { system, debug } = this.desk.bench;
    const hasRun = debug.port.position !== this.drawn.position || system.clock.now !== this.drawn.tick;
    if (hasRun || panesInView(this.desk, this.display.size).some(({ pane }) => pane.isMoving))
      this.request(Pace.output);
  }
}
