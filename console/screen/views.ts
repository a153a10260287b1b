// The views: which panes each shows, and where.

import type { Pane } from "./pane.ts";
import type { Area } from "./text.ts";

export interface Panes {
  readonly shell: Pane;
  readonly mappings: Pane;
  readonly events: Pane;
}

export interface View {
  readonly name: string;
  /** The pane that the scrolling keys move. */
  readonly scrolls: "shell" | "events";
  arrange(area: Area): readonly (readonly [keyof Panes, Area])[];
}

/** Eighty columns of text and a frame. */
const SHELL_WIDTH = 82;
const LEAST_SIDE_WIDTH = 66;

/** The two parts share the border between them. */
function splitRows(area: Area, upper: number): [Area, Area] {
  return [
    { ...area, height: upper },
    { ...area, y: area.y + upper - 1, height: area.height - upper + 1 },
  ];
}

function splitColumns(area: Area, left: number): [Area, Area] {
  return [
    { ...area, width: left },
    { ...area, x: area.x + left - 1, width: area.width - left + 1 },
  ];
}

function overview(area: Area): ReturnType<View["arrange"]> {
  const [shell, rest] =
    area.width >= SHELL_WIDTH + LEAST_SIDE_WIDTH
      ? splitColumns(area, Math.max(SHELL_WIDTH, Math.floor(area.width / 2)))
      : splitRows(area, Math.min(Math.round(area.height * 0.64), area.height - 5));
  const [mappings, events] = splitRows(rest, Math.max(4, Math.round(rest.height * 0.35)));
  return [
    ["shell", shell],
    ["mappings", mappings],
    ["events", events],
  ];
}

export const VIEWS: readonly View[] = [
  { name: "Overview", scrolls: "shell", arrange: overview },
  { name: "Shell", scrolls: "shell", arrange: (area) => [["shell", area]] },
  { name: "Events", scrolls: "events", arrange: (area) => [["events", area]] },
];
