// Assembles source text for the tests, and picks out what they look at.

import { type AssembleOptions, assemble } from "../../assembler/assemble.ts";
import { formatDiagnostic } from "../../assembler/diagnostics.ts";
import type { Image } from "../../machine/elf/image.ts";

/** One file's text, or several by their names. */
type Source = string | Record<string, string | Uint8Array>;

export function file(name: string, content: string | Uint8Array) {
  return { name, bytes: typeof content === "string" ? new TextEncoder().encode(content) : content };
}

export function resultOf(source: Source, options?: AssembleOptions) {
  const named = Object.entries(typeof source === "string" ? { "a.s": source } : source);
  return assemble(
    named.map(([name, content]) => file(name, content)),
    options,
  );
}

export function imageOf(source: Source, options?: AssembleOptions) {
  const result = resultOf(source, options);
  if (!result.ok) throw new Error(result.errors.map(formatDiagnostic).join("\n"));
  return result.image;
}

export function errorsOf(source: Source, options?: AssembleOptions) {
  const result = resultOf(source, options);
  return result.ok ? [] : result.errors.map(formatDiagnostic);
}

export function bytesOf(image: Image, section = ".text") {
  return [...(image.sections.find(({ name }) => name === section)?.bytes ?? [])];
}

export function wordsOf(image: Image, section = ".text") {
  return [...new Uint32Array(Uint8Array.from(bytesOf(image, section)).buffer)];
}

export function addressOf(image: Image, symbol: string) {
  const found = image.symbols.find(({ name }) => name === symbol);
  if (!found) throw new Error(`the program has no symbol ${symbol}`);
  return found.value;
}

/** For the `include` and `library` options. */
export function finder(files: Record<string, string>) {
  return (name: string) => (Object.hasOwn(files, name) ? file(name, files[name]) : undefined);
}

export function elfOf(source: Source, options?: AssembleOptions) {
  const result = resultOf(source, options);
  if (!result.ok) throw new Error(result.errors.map(formatDiagnostic).join("\n"));
  return result.elf;
}
