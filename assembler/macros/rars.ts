// Macros as RARS has them. Several may share a name if they differ in their number of arguments, and each use has
// labels of its own.
//
//     .macro  put (%to, %value)
//     li      %to, %value
//     .end_macro

import type { Line } from "../diagnostics.ts";
import { NAME, QUOTED } from "./text.ts";

const TOKEN = new RegExp(`${QUOTED.source}|[^\\s,()]+(?:\\(\\w+\\))?`, "g");
const LABEL = new RegExp(`^\\s*(${NAME.source})\\s*:`, "u");

/** The parameters or the arguments, with or without parentheses and commas. */
export function rarsTokens(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

/** What each parameter and each label of `body` stands for in the use numbered `serial`. */
export function rarsReplacements(
  parameters: readonly string[],
  values: readonly string[],
  body: readonly Line[],
  serial: number,
): Map<string, string> {
  const labels = body.flatMap(({ code }) => LABEL.exec(code)?.[1] ?? []);
  return new Map([
    ...labels.map((label) => [label, `${label}_M${serial}`] as const),
    ...parameters.map((parameter, index) => [parameter, values[index]] as const),
  ]);
}
