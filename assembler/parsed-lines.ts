// Lines that the grammar has matched already, as text. The build keeps the library's so, because matching is slow.

import type { Statement } from "./syntax.ts";

/** The statements of each line, as JSON, by its code. A line is decoded only when it is met. */
export type ParsedLines = Readonly<Record<string, string>>;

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
