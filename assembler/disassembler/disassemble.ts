// From an ELF program to source that can be read, and that assembles to the same bytes at the same addresses.

import type { Section } from "../../machine/elf/image.ts";
import { readExecutable, readSymbols } from "../../machine/elf/reader.ts";
import { codeItems } from "./code.ts";
import { contentsOf } from "./contents.ts";
import { dataItems, type Item } from "./data.ts";
import { holds, Labels } from "./labels.ts";
import { hexadecimal } from "./numbers.ts";

const INDENT = " ".repeat(8);
const STATEMENT_WIDTH = 36;

/** The section is cut at its labels, so that each has a line to stand before. */
function itemsOf(section: Section, labels: Labels): Item[] {
  const { address: base, size, bytes, executable } = section;
  const starts = labels.startsIn(section);
  const cuts = starts.map((address, index) => ({ address, size: (starts[index + 1] ?? base + size) - address }));
  if (!bytes) return cuts.map((cut) => ({ address: cut.address, text: `.zero ${cut.size}` }));
  const stretches = cuts.map((cut) => ({
    address: cut.address,
    bytes: bytes.subarray(cut.address - base, cut.address - base + cut.size),
  }));
  if (executable) return codeItems(stretches, labels);
  return stretches.flatMap((stretch) => [...dataItems(stretch.bytes, stretch.address)]);
}

function* linesOf(section: Section, labels: Labels): Generator<string> {
  const flags = `a${section.writable ? "w" : ""}${section.executable ? "x" : ""}`;
  yield "";
  yield `${INDENT}.section ${section.name}, "${flags}", @${section.bytes ? "progbits" : "nobits"}`;
  yield `${INDENT}.address 0x${hexadecimal(section.address)}`;
  for (const { address, text, comment = "" } of itemsOf(section, labels)) {
    const names = labels.at(address);
    if (section.executable && names.some((name) => !name.startsWith(".L"))) yield "";
    for (const name of names) yield `${name}:`;
    yield `${INDENT}${text.padEnd(STATEMENT_WIDTH)}  # ${hexadecimal(address, 8)}  ${comment}`.trimEnd();
  }
}

/** Throws `ElfError` if the file is not a program that TIMPS could load. */
export function disassemble(file: Uint8Array): string {
  const { entry, segments } = readExecutable(file);
  const sections = contentsOf(file, segments);
  const labels = new Labels(entry, readSymbols(file), sections);
  const heading = [`${INDENT}.globl _start`];
  if (!sections.some((section) => holds(section, entry))) heading.push(`${INDENT}.set _start, 0x${hexadecimal(entry)}`);
  return `${[...heading, ...sections.flatMap((section) => [...linesOf(section, labels)])].join("\n")}\n`;
}
