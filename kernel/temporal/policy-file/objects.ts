// The `[objects."/PATH"]` tables.

import type { Interval } from "../interval.ts";
import type { PolicyObject } from "../policy.ts";
import { quote } from "./error.ts";
import type { Kind } from "./field.ts";
import type { Section } from "./section.ts";
import { textValue } from "./values.ts";

/** Reads a host file that is named relative to the policy, or throws an `Error` that gives the cause. */
export type ReadSource = (relativePath: string) => Uint8Array;

/** In bytes: Linux's `NAME_MAX`, and its `PATH_MAX` less the final zero. */
const LONGEST_PART = 255;
const LONGEST_PATH = 4095;

export function readObjects(
  sections: ReadonlyMap<string, Section>,
  intervalValue: Kind<Interval>,
  readSource: ReadSource,
): PolicyObject[] {
  return [...sections].flatMap(([path, section]) => {
    checkPath(path, section, sections);
    section.allowKeys(["interval", "text", "source"]);
    const interval = section.required("interval", intervalValue);
    const content = readContent(section, readSource);
    return interval ? [{ path, interval, line: section.line, ...(content && { content }) }] : [];
  });
}

function checkPath(path: string, section: Section, objects: ReadonlyMap<string, Section>): void {
  const flaw = flawOfPath(path);
  if (flaw) {
    section.report([], `the path ${quote(path)} ${flaw}`);
    return;
  }
  const file = foldersOf(path).find((folder) => objects.has(folder));
  if (file) {
    section.report([], `${quote(path)} lies in ${quote(file)}, which is a file, not a folder`, objects.get(file));
  }
}

/** A file has just one spelling that passes, so no two objects can be the same file: TOML forbids a repeated key. */
function flawOfPath(path: string): string | undefined {
  if (!path.startsWith("/")) return "must begin with /";
  if (path.endsWith("/")) return "names a folder, and only files have labels";
  if (/\p{Cc}/u.test(path)) return "has a control character";
  if (utf8(path).length > LONGEST_PATH) return `is longer than ${LONGEST_PATH} bytes`;
  const parts = path.slice(1).split("/");
  if (parts.some((part) => ["", ".", ".."].includes(part))) return 'must be written without "//", "." or ".." parts';
  if (parts.some((part) => utf8(part).length > LONGEST_PART)) return `has a part longer than ${LONGEST_PART} bytes`;
  return undefined;
}

/** "/a/b/c" lies in "/a" and "/a/b". */
function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].slice(1).map((slash) => path.slice(0, slash.index));
}

function readContent(section: Section, readSource: ReadSource): Uint8Array | undefined {
  const text = section.optional("text", textValue);
  const source = section.optional("source", textValue);
  if (section.has("text") && section.has("source")) {
    section.report(["source"], "an object has either text or source, not both");
    return undefined;
  }
  if (source === undefined) return text === undefined ? undefined : utf8(text);
  try {
    return readSource(source);
  } catch (error) {
    section.report(["source"], `cannot read ${quote(source)}: ${error instanceof Error ? error.message : error}`);
    return undefined;
  }
}

function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
