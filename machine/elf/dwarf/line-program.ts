// Runs the program of a DWARF line table, which format.ts describes, and collects the rows that it appends.

import { ByteReader, Damaged } from "../bytes.ts";
import type { SourceLine } from "../image.ts";
import { ExtendedOpcode, LAST_OPCODE, Opcode } from "./format.ts";
import { type LineHeader, readFileEntry } from "./line-header.ts";

interface Row {
  address: number;
  file: number;
  line: number;
}

function runExtended(operands: ByteReader, registers: Row, header: LineHeader): "ends" | undefined {
  const opcode = operands.byte();
  if (opcode === ExtendedOpcode.setAddress) registers.address = operands.integer(4);
  if (opcode === ExtendedOpcode.defineFile) {
    header.files.push(readFileEntry(operands.string(), operands, header.folders));
  }
  return opcode === ExtendedOpcode.endSequence ? "ends" : undefined;
}

/** Runs one opcode, and says whether it appends a row, or appends the row that ends the sequence. */
function step(program: ByteReader, registers: Row, header: LineHeader): "appends" | "ends" | undefined {
  const { opcodeBase, lineBase, lineRange, addressUnit } = header;
  const addressStepOf = (special: number): number => Math.floor((special - opcodeBase) / lineRange) * addressUnit;
  const opcode = program.byte();
  if (opcode >= opcodeBase) {
    registers.address += addressStepOf(opcode);
    registers.line += lineBase + ((opcode - opcodeBase) % lineRange);
    return "appends";
  }
  switch (opcode) {
    case Opcode.extended:
      return runExtended(new ByteReader(program.bytes(program.unsignedLeb128())), registers, header);
    case Opcode.appendRow:
      return "appends";
    case Opcode.advanceAddress:
      registers.address += program.unsignedLeb128() * addressUnit;
      break;
    case Opcode.advanceLine:
      registers.line += program.signedLeb128();
      break;
    case Opcode.setFile:
      registers.file = program.unsignedLeb128();
      break;
    case Opcode.addConstantToAddress:
      registers.address += addressStepOf(LAST_OPCODE);
      break;
    case Opcode.advanceAddressFixed:
      registers.address += program.integer(2);
      break;
    default:
      for (let left = header.operandCounts[opcode - 1]; left > 0; left--) program.unsignedLeb128();
  }
  return undefined;
}

/** Runs the program to the end of its next sequence. Code from line 0, which means no line, is left out. */
export function readSequence(program: ByteReader, header: LineHeader): SourceLine[] {
  const lines: SourceLine[] = [];
  const registers: Row = { address: 0, file: 1, line: 1 };
  let previous: Row | undefined;
  for (;;) {
    const effect = step(program, registers, header);
    if (!effect) continue;
    if (previous) {
      const { address, line } = previous;
      const [file, size] = [header.files.at(previous.file), registers.address - address];
      if (size < 0 || registers.address > 2 ** 32) throw new Damaged();
      if (size > 0 && line > 0 && file !== undefined) lines.push({ address, size, file, line });
    }
    if (effect === "ends") return lines;
    previous = { ...registers };
  }
}
