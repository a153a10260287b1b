// The full-screen console: it takes the system's output, and redraws the current view when something has changed.

import { System } from "../../kernel/system.ts";
import { Failure } from "../failure.ts";
import { Keyboard } from "../session/keyboard.ts";
import type { Line, Output } from "../session/line.ts";
import type { Session } from "../session/session.ts";
import { bottomBar, topBar } from "./bars.ts";
import { Bench } from "./bench.ts";
import { Desk } from "./desk.ts";
import { Display } from "./display.ts";
import { route } from "./routing.ts";

export function screenLine(): Line {
  const screen = new Screen();
  return { terminal: "interactive", input: new Keyboard((key) => screen.press(key)), output: screen, debugs: true };
}

class Screen implements Output {
  backlog = 0;
  private readonly pieces: Uint8Array[] = [];
  private desk?: Desk;
  private display?: Display;
  private timer?: NodeJS.Timeout;

  open(session: Session): void {
    const { system, debugger: debug } = session;
    if (!(system instanceof System) || !debug) throw new Failure("the console cannot show a run on the bare board");
    const desk = new Desk(new Bench(session, system, debug, () => {}));
    const display = new Display(() => {});
    this.desk = desk;
    this.display = display;
    this.refresh(desk, display);
    this.timer = setInterval(() => this.refresh(desk, display), 50);
  }

  close(): void {
    clearInterval(this.timer);
    this.display?.close();
  }

  output(_stream: "output" | "error", bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.backlog += bytes.length;
  }

  columns(): number | undefined {
    return this.desk?.shell.columns;
  }

  async flush(): Promise<void> {
    this.backlog = 0;
    await this.desk?.shell.write(Buffer.concat(this.pieces.splice(0)), () => {});
  }

  press(text: string): "taken" | "passed" {
    const { desk } = this;
    if (!desk) return "passed";
    return (text.startsWith("\x1b") ? [text] : [...text]).map((key) => route(desk, key))[0];
  }

  private refresh(desk: Desk, display: Display): void {
    const { width, height } = display.size;
    const { shell, panes } = desk.view.arrange({ x: 0, y: 1, width, height: height - 2 });
    const placed = panes.map((area, index) => ({ area, pane: desk.view.panes[index] }));
    if (shell) placed.push({ area: shell, pane: desk.shell });
    const frames = placed
      .filter(({ area }) => Math.min(area.width, area.height) > 2)
      .map(({ area, pane }) => ({
        area,
        picture: desk.bench.debug.looking(() => pane.draw({ width: area.width - 2, height: area.height - 2 })),
      }));
    display.show({ top: topBar(desk), frames, bottom: bottomBar(desk) });
  }
}
