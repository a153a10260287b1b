// The rows above and below the panes: the clock and the views, and the keys.

import type { ReferenceClock } from "../../machine/clock.ts";
import { Colour, faint, type Row } from "./text.ts";
import { VIEWS, type View } from "./views.ts";

const KEYS: readonly (readonly [key: string, action: string])[] = [
  ["Ctrl-X", "quit"],
  ["Ctrl-C", "stop program"],
  ["Ctrl-T", "next view"],
  ["PgUp PgDn", "scroll"],
];

export const KEY_BAR: Row = KEYS.flatMap(([key, action]) => [
  { text: ` ${key} `, inverse: true },
  { text: ` ${action} ` },
]);

export function clockBar(clock: ReferenceClock, current: View, width: number): Row {
  const left = [
    { text: " TIMPS ", bold: true, inverse: true },
    { text: `  tick ${clock.now}`, bold: true, colour: Colour.cyan },
    faint(`  ${clock.settings.kind} clock`),
  ];
  const tabs = VIEWS.map((view) => ({ text: ` ${view.name} `, inverse: view === current }));
  const used = [...left, ...tabs].reduce((sum, { text }) => sum + text.length, 0);
  return [...left, { text: " ".repeat(Math.max(1, width - used)) }, ...tabs];
}
