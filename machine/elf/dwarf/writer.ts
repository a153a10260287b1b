// Writes source lines as DWARF 4: a line table, and the one compilation unit through which gdb and objdump find it.

import { ByteWriter } from "../bytes.ts";
import type { SourceLine } from "../image.ts";
import { Attribute, ExtendedOpcode, Form, LAST_OPCODE, Language, Opcode, type SpecialOpcodes, Tag } from "./format.ts";

const VERSION = 4;
const ADDRESS_SIZE = 4;
const END_OF_LIST = 0;
const UNIT_ABBREVIATION = 1;

/** How many operands each standard opcode takes, from opcode 1 on, so that a reader can skip those it does not know. */
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];
const SPECIAL: SpecialOpcodes = { opcodeBase: OPERAND_COUNTS.length + 1, lineBase: -5, lineRange: 14 };

function withLength(content: ByteWriter): Uint8Array {
  return new ByteWriter().integer(4, content.length).bytes(content.finish()).finish();
}

function endOf({ address, size }: SourceLine): number {
  return address + size;
}

function appendRow(program: ByteWriter, addressStep: number, lineStep: number): void {
  const { opcodeBase, lineBase, lineRange } = SPECIAL;
  const special = opcodeBase + addressStep * lineRange + (lineStep - lineBase);
  if (lineStep >= lineBase && lineStep < lineBase + lineRange && special <= LAST_OPCODE) {
    program.byte(special);
  } else {
    program.byte(Opcode.advanceAddress).unsignedLeb128(addressStep);
    program.byte(Opcode.advanceLine).signedLeb128(lineStep).byte(Opcode.appendRow);
  }
}

function writeProgram(lines: readonly SourceLine[], fileNumbers: ReadonlyMap<string, number>): Uint8Array {
  const program = new ByteWriter();
  let previous: SourceLine | undefined;
  lines.forEach((row, index) => {
    if (!previous) {
      program.bytes([Opcode.extended, 1 + ADDRESS_SIZE, ExtendedOpcode.setAddress]).integer(ADDRESS_SIZE, row.address);
    }
    if (row.file !== previous?.file) program.byte(Opcode.setFile).unsignedLeb128(fileNumbers.get(row.file) ?? 0);
    appendRow(program, previous?.size ?? 0, row.line - (previous?.line ?? 1));
    previous = row;
    if (lines.at(index + 1)?.address !== endOf(row)) {
      program.byte(Opcode.advanceAddress).unsignedLeb128(row.size);
      program.bytes([Opcode.extended, 1, ExtendedOpcode.endSequence]);
      previous = undefined;
    }
  });
  return program.finish();
}

function writeLineTable(lines: readonly SourceLine[]): Uint8Array {
  const files = [...new Set(lines.map(({ file }) => file))];
  const [addressUnit, operationsInAnInstruction, rowsAreStatements] = [1, 1, 1];
  const header = new ByteWriter().bytes([addressUnit, operationsInAnInstruction, rowsAreStatements]);
  header.byte(SPECIAL.lineBase).byte(SPECIAL.lineRange).byte(SPECIAL.opcodeBase).bytes(OPERAND_COUNTS);
  // The list of folders is empty, since each file's name holds its whole path.
  header.byte(END_OF_LIST);
  const [folder, modificationTime, length] = [0, 0, 0];
  // An empty name would end the list.
  for (const file of files) header.string(file || "?").bytes([folder, modificationTime, length]);
  header.byte(END_OF_LIST);

  const program = writeProgram(lines, new Map(files.map((file, index) => [file, index + 1])));
  return withLength(new ByteWriter().integer(2, VERSION).bytes(withLength(header)).bytes(program));
}

/** An abbreviation names the attributes of an entry and their forms; the entry itself holds only the values. */
function writeAbbreviations(): Uint8Array {
  const hasChildren = 0;
  return Uint8Array.from(
    [
      [UNIT_ABBREVIATION, Tag.compilationUnit, hasChildren],
      [Attribute.name, Form.string],
      [Attribute.language, Form.data2],
      [Attribute.lineTable, Form.sectionOffset],
      [Attribute.lowAddress, Form.address],
      [Attribute.highAddress, Form.data4],
      [END_OF_LIST, END_OF_LIST],
      [END_OF_LIST],
    ].flat(),
  );
}

function writeUnit(first: SourceLine, last: SourceLine): Uint8Array {
  const [abbreviationsOffset, lineTableOffset] = [0, 0];
  const unit = new ByteWriter().integer(2, VERSION).integer(4, abbreviationsOffset).byte(ADDRESS_SIZE);
  unit.byte(UNIT_ABBREVIATION).string(first.file).integer(2, Language.assembly).integer(4, lineTableOffset);
  // In a data form, the high address counts from the low one.
  unit.integer(ADDRESS_SIZE, first.address).integer(4, endOf(last) - first.address);
  return withLength(unit);
}

/** The contents of the debugging sections, by name. */
export function writeDebugSections(lines: readonly SourceLine[]): Map<string, Uint8Array> {
  if (lines.length === 0) return new Map();
  return new Map([
    [".debug_info", writeUnit(lines[0], lines[lines.length - 1])],
    [".debug_abbrev", writeAbbreviations()],
    [".debug_line", writeLineTable(lines)],
  ]);
}
