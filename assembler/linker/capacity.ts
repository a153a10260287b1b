// Refuses a program that an ELF file cannot describe, or that the loader would not take.

import type { Section } from "../../machine/elf/image.ts";
import { MOST_PROGRAM_HEADERS } from "../../machine/elf/reader.ts";
import { groupIntoSegments } from "../../machine/elf/writer.ts";
import type { Report } from "../diagnostics.ts";
import { inMebibytes } from "../limits.ts";
import type { OutputSection } from "./placement.ts";

/** ELF's section numbers end at 0xff00, that is 65,280, and the tables of symbols, names and lines need a few. */
const MOST_SECTIONS = 65_000;
/** One program header describes the stack. */
const MOST_SEGMENTS = MOST_PROGRAM_HEADERS - 1;

export function checkStoredBytes(placed: readonly OutputSection[], limit: number, report: Report): void {
  let total = 0;
  for (const { name, size, parts } of placed.filter(({ stored }) => stored)) {
    total += size;
    if (total <= limit) continue;
    const hint = "a large array of zeros belongs in `.bss`";
    report.abandon(parts[0].site, `with ${name}, the program is larger than the limit of ${inMebibytes(limit)}`, hint);
  }
}

/** `sections` holds what was emitted for each of `placed`, in the same order. */
export function checkCapacity(placed: readonly OutputSection[], sections: readonly Section[], report: Report): void {
  if (placed.length > MOST_SECTIONS) {
    const message = `the program has ${placed.length} sections, but an ELF file holds at most ${MOST_SECTIONS}`;
    const hint = "sections with names such as `.text.NAME` and `.data.NAME` are merged, and count as one";
    report.abandon(placed[MOST_SECTIONS].parts[0].site, message, hint);
  }
  const segments = groupIntoSegments(sections);
  if (segments.length > MOST_SEGMENTS) {
    const message = `the program lies in ${segments.length} separate segments, but the limit is ${MOST_SEGMENTS}`;
    const hint = "a gap of a page or more, from `.address` or alignment, starts a new segment";
    report.abandon(placed[sections.indexOf(segments[MOST_SEGMENTS][0])].parts[0].site, message, hint);
  }
}
