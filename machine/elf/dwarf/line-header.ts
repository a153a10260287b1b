// Reads the header of a DWARF line table, versions 2 to 5: how its opcodes work, and the names of its files.

import { ByteReader, Damaged } from "../bytes.ts";
import type { StringTableReader } from "../strings.ts";
import { Column, Form, type SpecialOpcodes } from "./format.ts";

export interface LineHeader extends SpecialOpcodes {
  /** The bytes in one step of the address. */
  readonly addressUnit: number;
  /** By opcode, from opcode 1 on. */
  readonly operandCounts: Uint8Array;
  /** By number. DWARF 5 counts from 0; earlier versions count from 1. */
  readonly files: (string | undefined)[];
  readonly folders: readonly string[];
}

/** `.debug_str` and `.debug_line_str`, where DWARF 5 may keep its names. */
export interface Strings {
  readonly general: StringTableReader;
  readonly lines: StringTableReader;
}

const LONGEST_PATH = 4096;
const ABSOLUTE_PATH = /^([A-Za-z]:)?[\\/]/;
const WIDTHS: Readonly<Record<number, number>> = {
  [Form.data1]: 1,
  [Form.data2]: 2,
  [Form.data4]: 4,
  [Form.data8]: 8,
  [Form.data16]: 16,
};

/** Folder 0 is where the compiler ran. Leaving it out gives a file the name that the user typed. */
function pathOf(name: string, folder: number, folders: readonly string[]): string | undefined {
  if (folder >= Math.max(folders.length, 1)) return undefined;
  const path = folder === 0 || ABSOLUTE_PATH.test(name) ? name : `${folders[folder]}/${name}`;
  return path.length <= LONGEST_PATH ? path : undefined;
}

/** Before DWARF 5, a file's name is followed by its folder, its time and its length. */
export function readFileEntry(name: string, reader: ByteReader, folders: readonly string[]): string | undefined {
  const [folder] = [reader.unsignedLeb128(), reader.unsignedLeb128(), reader.unsignedLeb128()];
  return pathOf(name, folder, folders);
}

function readLists(reader: ByteReader): Pick<LineHeader, "files" | "folders"> {
  const folders = [""];
  for (let name = reader.string(); name; name = reader.string()) folders.push(name);
  const files: LineHeader["files"] = [undefined];
  for (let name = reader.string(); name; name = reader.string()) files.push(readFileEntry(name, reader, folders));
  return { files, folders };
}

function readValue(reader: ByteReader, form: number, strings: Strings): string | number | Uint8Array | undefined {
  if (form === Form.string) return reader.string();
  if (form === Form.stringOffset) return strings.general.at(reader.integer(4));
  if (form === Form.lineStringOffset) return strings.lines.at(reader.integer(4));
  if (form === Form.unsigned) return reader.unsignedLeb128();
  if (form === Form.block) return reader.bytes(reader.unsignedLeb128());
  if (form in WIDTHS) return reader.integer(WIDTHS[form]);
  throw new Damaged();
}

/** A list of DWARF 5 first describes its columns, then gives its rows. */
function readDescribedList(reader: ByteReader, strings: Strings): { name: string; folder: number }[] {
  const columns = Array.from({ length: reader.byte() }, () => [reader.unsignedLeb128(), reader.unsignedLeb128()]);
  const rows = [];
  for (let left = reader.unsignedLeb128(); left > 0; left--) {
    const values = new Map(columns.map(([column, form]) => [column, readValue(reader, form, strings)]));
    const [name, folder] = [values.get(Column.path), values.get(Column.folder) ?? 0];
    if (typeof name !== "string" || typeof folder !== "number") throw new Damaged();
    rows.push({ name, folder });
  }
  return rows;
}

function readDescribedLists(reader: ByteReader, strings: Strings): Pick<LineHeader, "files" | "folders"> {
  const folders = readDescribedList(reader, strings).map(({ name }) => name);
  const files = readDescribedList(reader, strings).map(({ name, folder }) => pathOf(name, folder, folders));
  return { files, folders };
}

/** Leaves `table` at the start of its program. */
export function readLineHeader(table: ByteReader, strings: Strings): LineHeader {
  const version = table.integer(2);
  if (version < 2 || version > 5) throw new Damaged();
  if (version >= 5) table.record({ addressSize: 1, segmentSelectorSize: 1 });
  const reader = new ByteReader(table.bytes(table.integer(4)));
  const addressUnit = reader.byte();
  if (version >= 4) reader.record({ operationsInAnInstruction: 1 });
  const { lineBase, lineRange, opcodeBase } = reader.record({
    statements: 1,
    lineBase: 1,
    lineRange: 1,
    opcodeBase: 1,
  });
  if (lineRange === 0) throw new Damaged();
  const operandCounts = reader.bytes(opcodeBase - 1);
  const lists = version >= 5 ? readDescribedLists(reader, strings) : readLists(reader);
  return { addressUnit, lineBase: (lineBase << 24) >> 24, lineRange, opcodeBase, operandCounts, ...lists };
}
