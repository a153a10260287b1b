// The rows above and below the panes: the clock and the views, and the keys.

import type { Desk } from "./desk.ts";
import { Colour, type Row } from "./text.ts";

export function bottomBar({ bench, mode, active }: Desk): Row {
  if (bench.prompt) return [{ text: `${bench.prompt.question} ${bench.prompt.text}` }];
  if (bench.message) return [{ text: bench.message }];
  const keys = [["Esc", mode === "shell" ? "commands" : "shell"], ["Ctrl-X", "quit"], ...(active.keys ?? [])];
  return keys.flatMap(([key, action]) => [{ text: ` ${key} `, inverse: true }, { text: ` ${action} ` }]);
}

export function topBar({ bench, views, view }: Desk): Row {
  return [
    { text: `tick ${bench.system.clock.now} ${bench.debug.stop?.reason.kind ?? ""} `, bold: true, colour: Colour.cyan },
    ...views.map((one, index) => ({ text: ` ${index + 1} ${one.name} `, inverse: one === view })),
  ];
}
