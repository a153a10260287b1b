// The symbols that GNU ld provides, and so we do, to a program that uses one without defining it.
//
//   | .text      | .rodata | .data      | .bss |
//   ^            ^                      ^      ^
//   __executable_start                  _edata, __bss_start
//                _etext                        _end

import { SourceError, wholeFile } from "../diagnostics.ts";
import type { AssemblySymbol } from "../symbols.ts";
import type { Expression } from "../syntax.ts";
import type { OutputSection } from "./placement.ts";

type Locate = (sections: readonly OutputSection[]) => number;

/** A signed offset of twelve bits then reaches the first 4 KiB of the variables from `gp`. */
const GLOBAL_POINTER_BIAS = 0x800;

function endOfLast(wanted: (section: OutputSection) => boolean): Locate {
  return (sections) => {
    const last = sections.findLast(wanted);
    return last ? last.address + last.size : 0;
  };
}

const endOfCode = endOfLast(({ executable }) => executable);
const endOfStored = endOfLast(({ stored }) => stored);
const endOfAll = endOfLast(() => true);

function startOfFirst(wanted: (section: OutputSection) => boolean): Locate {
  return (sections) => sections.find(wanted)?.address ?? endOfAll(sections);
}

const startOfVariables = startOfFirst(({ writable }) => writable);

const TABLE: readonly [names: string, locate: Locate][] = [
  ["__executable_start", startOfFirst(() => true)],
  ["etext _etext __etext", endOfCode],
  ["__DATA_BEGIN__", startOfVariables],
  ["__global_pointer$", (sections) => startOfVariables(sections) + GLOBAL_POINTER_BIAS],
  ["edata _edata", endOfStored],
  ["__bss_start", startOfFirst(({ stored }) => !stored)],
  ["end _end __BSS_END__", endOfAll],
];

const BOUNDARIES: ReadonlyMap<string, Locate> = new Map(
  TABLE.flatMap(([names, locate]) => names.split(" ").map((name) => [name, locate] as const)),
);

export function isBoundary(name: string): boolean {
  return BOUNDARIES.has(name);
}

export function defineBoundary(symbol: AssemblySymbol, sections: readonly OutputSection[]): void {
  const value = BigInt(BOUNDARIES.get(symbol.name)?.(sections) ?? 0);
  symbol.definition = { kind: "value", expression: { kind: "number", value }, site: wholeFile("the linker") };
}

/** Whoever writes `j end` has forgotten a label, and does not mean the end of the program's memory. */
export function refuseBoundary(target: Expression): void {
  if (target.kind === "symbol" && target.symbol.linkedTo?.boundary) {
    throw new SourceError(`\`${target.symbol.name}\` is not defined`);
  }
}
