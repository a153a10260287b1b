// The manual's tables that are made from the source. Each stands between `<!-- generated: NAME -->` and `<!-- end -->`.

import { DIRECTIVES } from "../../assembler/directives/table.ts";
import { PSEUDO_INSTRUCTIONS, RARS_INSTRUCTIONS } from "../../assembler/instructions/pseudo.ts";
import { CALL_NUMBERS } from "../../kernel/abi/calls.ts";
import { COMPRESSED } from "../../machine/isa/compressed.ts";
import type { Encoding } from "../../machine/isa/formats.ts";
import { EXTENSIONS } from "../../machine/isa/instructions.ts";
import { type Field, fieldsOf, type Operand, rangeOf } from "../../machine/isa/operands.ts";

type Row = readonly string[];

const CALLS_IN_A_ROW = 3;
const ORDERING_SUFFIX = /\.(aq|rl|aqrl)$/;

const code = (text: string): string => text && `\`${text}\``;

function table(heading: Row, rows: readonly Row[]): string {
  const line = (row: Row): string => `| ${row.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
  return [heading, heading.map(() => "---"), ...rows].map(line).join("");
}

function fieldName(field: Field): string {
  if (field.kind !== "register") return field.kind === "number" ? "imm" : field.kind;
  return field.slices.length === 0 ? "sp" : field.slot;
}

function operandName(operand: Operand): string {
  if ("slot" in operand) return fieldName(operand);
  return `${operand.offset ? fieldName(operand.offset) : ""}(${fieldName(operand.base)})`;
}

function rangeText({ operands }: Encoding): string {
  const field = fieldsOf(operands).find(({ kind }) => kind === "number" || kind === "target");
  if (!field) return "";
  const { min, max, step } = rangeOf(field);
  return `${min} to ${max}${step > 1 ? `, by ${step}` : ""}`;
}

function instructionRow(extension: string, encoding: Encoding): Row {
  const { name, operands, match } = encoding;
  const written = `${name} ${operands.map(operandName).join(", ")}`.trim();
  const bits = (match >>> 0).toString(16).padStart(extension === "C" ? 4 : 8, "0");
  return [extension, code(written), code(bits), rangeText(encoding)];
}

function instructions(): string {
  const rows = Object.entries<readonly Encoding[]>({ ...EXTENSIONS, C: COMPRESSED }).flatMap(([extension, all]) =>
    all.filter(({ name }) => !ORDERING_SUFFIX.test(name)).map((one) => instructionRow(extension, one)),
  );
  return table(["set", "instruction", "bits", "range"], rows);
}

function pseudoInstructions(): string {
  const fromRars = RARS_INSTRUCTIONS.map(([written, meaning]) => [`${code(written)} (not GNU)`, code(meaning)]);
  return table(["written", "stands for"], [...PSEUDO_INSTRUCTIONS.map((row) => row.map(code)), ...fromRars]);
}

function directives(): string {
  const namesByUsage = new Map<string, string[]>();
  for (const [name, { usage }] of DIRECTIVES) namesByUsage.set(usage, [...(namesByUsage.get(usage) ?? []), code(name)]);
  const rows = [...namesByUsage].map(([usage, names]) => [names.join(" "), code(usage) || "none"]);
  return table(["directives", "operands"], rows);
}

function systemCalls(): string {
  const cells = Object.entries(CALL_NUMBERS).map(([name, number]) => [`${number}`, code(name)]);
  const height = Math.ceil(cells.length / CALLS_IN_A_ROW);
  const across = (cell: (column: number) => Row): Row =>
    Array.from({ length: CALLS_IN_A_ROW }, (_, column) => cell(column)).flat();
  const rows = Array.from({ length: height }, (_, row) => across((column) => cells[column * height + row] ?? ["", ""]));
  return table(
    across(() => ["a7", "call"]),
    rows,
  );
}

const TABLES: Readonly<Record<string, () => string>> = {
  instructions,
  "pseudo-instructions": pseudoInstructions,
  directives,
  "system-calls": systemCalls,
};

export const GENERATED_PAGE = "docs/instructions.md";

export function withFreshTables(page: string): string {
  return page.replace(
    /(<!-- generated: (\S+) -->\n)[\s\S]*?(?=<!-- end -->)/g,
    (_, opening: string, name: string) => opening + TABLES[name](),
  );
}
