// Macros as GNU as has them:
//
//     .macro  put value, to=a0
//     li      \to, \value
//     .endm

import { SourceError } from "../diagnostics.ts";
import { NAME, splitArguments, unquoted } from "./text.ts";

export interface Parameter {
  readonly name: string;
  readonly fallback: string;
  /** `req` must be given, and `vararg` takes all the arguments that are left. */
  readonly qualifier?: string;
}

const PARAMETER = new RegExp(`^(${NAME.source})(?::(req|vararg))?(?:\\s*=\\s*(.*))?$`, "su");
const BY_NAME = new RegExp(`^(${NAME.source})\\s*=(?!=)\\s*(.*)$`, "su");
const REFERENCE = new RegExp(`\\\\(\\(\\)|@|${NAME.source})`, "gu");

export function gnuParameters(text: string): Parameter[] {
  return splitArguments(text).map((written) => {
    const found = PARAMETER.exec(written.text);
    if (!found) {
      const hint = "write `NAME`, `NAME=DEFAULT`, `NAME:req` or `NAME:vararg`";
      throw new SourceError(`\`${written.text}\` is not a parameter`, { hint });
    }
    return { name: found[1], qualifier: found[2], fallback: unquoted(found[3] ?? "") };
  });
}

export function bindArguments(macro: string, parameters: readonly Parameter[], text: string): Map<string, string> {
  const hint = `write \`${`${macro} ${parameters.map(({ name }) => name).join(", ")}`.trim()}\``;
  const values = new Map<string, string>();
  for (const [index, written] of splitArguments(text).entries()) {
    const named = BY_NAME.exec(written.text);
    const parameter = named ? parameters.find(({ name }) => name === named[1]) : parameters[index];
    if (!parameter) {
      const message = named ? `\`${macro}\` has no parameter \`${named[1]}\`` : `too many arguments for \`${macro}\``;
      throw new SourceError(message, { hint });
    }
    const takesAll = parameter.qualifier === "vararg" && !named;
    values.set(parameter.name, takesAll ? text.slice(written.start) : unquoted(named?.[2] ?? written.text));
    if (takesAll) break;
  }
  for (const { name, fallback, qualifier } of parameters) {
    if (values.get(name)) continue;
    if (qualifier === "req") throw new SourceError(`\`${macro}\` needs a value for \`${name}\``, { hint });
    values.set(name, fallback);
  }
  return values;
}

/** `\NAME` is a value, also within a string; `\@` counts the uses of macros; `\()` only ends a name. */
export function substitute(code: string, values: ReadonlyMap<string, string>): string {
  return code.replace(REFERENCE, (found, name: string) => (name === "()" ? "" : (values.get(name) ?? found)));
}
