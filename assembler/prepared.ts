// What the build works out about the library's files, as JSON: every run reads some, and the grammar is slow.

import type { Context } from "./directives/directive.ts";
import type { ObjectFile } from "./object-file.ts";
import { linesOf, type SourceFile } from "./source.ts";
import type { Statement } from "./syntax.ts";

/** `start` is the column of the name. */
export type Constant = readonly [name: string, value: string, line: number, start: number, text: string];

export interface Prepared {
  /** The statements of each line, by its code. They are decoded when the line is met. Any other goes to the grammar. */
  readonly lines?: Readonly<Record<string, string>>;
  /** For a file that does nothing but name numbers, as timps.inc does. To include it is to define these. */
  readonly constants?: readonly Constant[];
}

/** JSON has neither a `bigint` nor a `Uint8Array`. */
function toJson(_key: string, value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  return value instanceof Uint8Array ? [...value] : value;
}

/** Puts them back, in place. A reviver would do as well, at several times the cost. */
function restore(node: Record<string, unknown>): void {
  if (node.kind === "number") node.value = BigInt(node.value as string);
  else if (node.kind === "string") node.bytes = Uint8Array.from(node.bytes as number[]);
  for (const key in node) {
    if (key !== "bytes" && typeof node[key] === "object") restore(node[key] as Record<string, unknown>);
  }
}

export function encodeStatements(statements: readonly Statement[]): string {
  return JSON.stringify(statements, toJson);
}

export function decodeStatements(json: string): readonly Statement[] {
  const statements = JSON.parse(json);
  restore(statements);
  return statements;
}

/** Nothing, unless each line of the file is empty or is the one `.equ` of a number. */
export function constantsOf(file: SourceFile, { symbols }: ObjectFile): Constant[] | undefined {
  const constants: Constant[] = [];
  for (const { name, definition } of symbols.byName.values()) {
    if (definition?.kind !== "value" || definition.expression.kind !== "number") return undefined;
    const { line, span } = definition.site;
    if (line.use || !/^\s*\.equ\s[^;]*$/.test(line.code)) return undefined;
    constants.push([name, String(definition.expression.value), line.number, span.start, line.text]);
  }
  let filled = 0;
  for (let lines = linesOf(file), next = lines.next(); !next.done; next = lines.next()) if (next.value.code) filled++;
  return filled === constants.length ? constants : undefined;
}

/** Does what reading the file's lines would have done. */
export function defineConstants({ object, reader, report, site: including }: Context, file: SourceFile): void {
  const use = { site: including, how: "included" } as const;
  for (const [name, value, number, start, text] of file.prepared?.constants ?? []) {
    const line = reader.admit({ file: file.name, number, text, code: text, use });
    const site = { line, span: { start, end: start + name.length } };
    report.attempt(site, () => object.symbols.defineValue(name, { kind: "number", value: BigInt(value) }, site));
  }
}
