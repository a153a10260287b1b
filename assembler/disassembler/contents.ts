// Finds what an ELF file loads, as sections that can be written in assembly. Nothing in the file is trusted.

import type { Section } from "../../machine/elf/image.ts";
import { ElfError, readSections, type Segment } from "../../machine/elf/reader.ts";
import { inMebibytes, Limit } from "../limits.ts";
import { standardAttributes } from "../sections.ts";
import { hexadecimal } from "./numbers.ts";

const MOST_SECTIONS = 1000;
/** Two bytes may take a line of 70 characters, and the whole text is held in memory. */
const MOST_BYTES = 4 << 20;

function firstOverlap(sections: readonly Section[]): Section | undefined {
  return sections.find(({ address }, index) => {
    const before = sections[index - 1];
    return index > 0 && before.address + before.size > address;
  });
}

function isLoadedBy({ address, size, bytes }: Section, segment: Segment, file: Uint8Array): boolean {
  const offset = address - segment.address;
  if (offset < 0 || offset + size > (bytes ? segment.fileSize : segment.memorySize)) return false;
  return !bytes || bytes.byteOffset - file.byteOffset === segment.fileOffset + offset;
}

function sectionsOfSegment(segment: Segment, file: Uint8Array): Section[] {
  const { address, fileOffset, fileSize, memorySize, writable, executable } = segment;
  const common = { alignment: 1, writable, executable };
  const name = executable ? ".text" : writable ? ".data" : ".rodata";
  const stored = { ...common, name, address, size: fileSize, bytes: file.subarray(fileOffset, fileOffset + fileSize) };
  const zeros = { ...common, name: ".bss", address: address + fileSize, size: memorySize - fileSize };
  return [stored, zeros].filter(({ size }) => size > 0);
}

/** A name is kept unless it is taken, cannot be written, or would give the section other attributes than it has. */
function withUsableNames(sections: readonly Section[]): Section[] {
  const taken = new Set<string>();
  return sections.map((section) => {
    const standard = standardAttributes(section.name) ?? { ...section, stored: section.bytes !== undefined };
    const keepsAttributes =
      standard.writable === section.writable &&
      standard.executable === section.executable &&
      standard.stored === (section.bytes !== undefined);
    const usable =
      keepsAttributes && /^(?!\.at_)[.A-Za-z_][\w.]{1,200}$/.test(section.name) && !taken.has(section.name);
    const name = usable ? section.name : `.at_${hexadecimal(section.address)}`;
    taken.add(name);
    return { ...section, name };
  });
}

/** The loader reads only the segments, so the section table is believed only where it agrees with them. */
export function contentsOf(file: Uint8Array, segments: readonly Segment[]): Section[] {
  const listed = readSections(file).filter(({ name, size }) => size > 0 && name !== ".tbss");
  const agrees =
    listed.length <= MOST_SECTIONS &&
    !firstOverlap(listed) &&
    listed.every((section) => segments.some((segment) => isLoadedBy(section, segment, file))) &&
    segments.every((segment) => listed.some((section) => isLoadedBy(section, segment, file)));
  const sections = agrees
    ? listed
    : segments.flatMap((segment) => sectionsOfSegment(segment, file)).sort((a, b) => a.address - b.address);
  const overlap = firstOverlap(sections);
  if (overlap) throw new ElfError(`the file is damaged: two segments overlap at 0x${hexadecimal(overlap.address)}`);
  if (sections.reduce((sum, { bytes }) => sum + (bytes?.length ?? 0), 0) > MOST_BYTES) {
    throw new ElfError(`its code and data are larger than the limit of ${inMebibytes(MOST_BYTES)}`);
  }
  if (sections.reduce((sum, { size }) => sum + size, 0) > Limit.memoryBytes) {
    throw new ElfError(`it needs more memory than the limit of ${inMebibytes(Limit.memoryBytes)}`);
  }
  return withUsableNames(sections);
}
