// Where a key goes: to the question in the bottom bar, to the shell, to the pane in view, or to a command.

import type { Desk } from "./desk.ts";
import { nameOf } from "./keys.ts";

export function route(desk: Desk, sequence: string): "taken" | "passed" {
  const { bench } = desk;
  const { prompt, debug } = bench;
  const key = nameOf(sequence);
  bench.message = undefined;
  if (prompt) {
    if (["enter", "escape", "ctrl-c"].includes(key)) bench.prompt = undefined;
    if (key === "enter") prompt.answered(prompt.text);
    else prompt.edit(key);
  } else if (key === "ctrl-t") desk.showNext();
  else if (key === "escape") desk.mode = desk.mode === "shell" ? "commands" : "shell";
  else if (desk.mode === "shell" || key === "ctrl-c") return "passed";
  else if (desk.views[Number(key) - 1]) desk.show(desk.views[Number(key) - 1]);
  else if (key === " ") debug.stop ? debug.resume() : debug.pause();
  else if (key === "s") debug.step("instruction");
  else if (key === "n") debug.step("line");
  else if (key === "u") debug.stepBack();
  else if (desk.active.press?.(key) !== "taken" && key === "b")
    bench.ask("Break at", (where) => debug.points.breakpoints.add({ where }));
  return "taken";
}
