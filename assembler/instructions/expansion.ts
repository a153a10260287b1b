// Turns an instruction as it is written into real instructions in the current section.

import { sizeOf } from "../../machine/isa/encoding.ts";
import type { Encoding } from "../../machine/isa/formats.ts";
import type { Field, Values } from "../../machine/isa/operands.ts";
import { type Site, SourceError } from "../diagnostics.ts";
import { Evaluator } from "../evaluator.ts";
import type { ObjectFile } from "../object-file.ts";
import { checkRange } from "../ranges.ts";
import type { Argument, InstructionPiece } from "../sections.ts";
import { type Operand, type Statement, type ValueOperand, wordOf } from "../syntax.ts";
import { canWiden } from "./far-branches.ts";
import { chooseForm } from "./forms.ts";
import { checkRelocation, highPart, lowPart, requireWord } from "./relocations.ts";
import { CSRS, fenceSetNamed, registerNamed, withImpliedOffset } from "./shapes.ts";

interface Context {
  readonly object: ObjectFile;
  readonly site: Site;
  readonly parse: (code: string) => readonly Statement[];
}

/** The operands of a pseudo-instruction, by the names that its meaning uses. */
type Given = ReadonlyMap<string, ValueOperand>;

export function addInstruction(context: Context, name: string, written: readonly Operand[]): void {
  const [form, operands] = chooseForm(name, written.map(withImpliedOffset));
  if (form.kind === "real") {
    addReal(context, form.encoding, operands);
    return;
  }
  const given = new Map<string, ValueOperand>();
  form.parameters.forEach(({ name, shape }, index) => {
    const { base, ...operand } = operands[index];
    if (base) given.set("imm", operand).set("rs", base);
    else if (shape === "register" || shape === "csr") given.set(name, operand);
    // It is bound now, so that `.` is the address of the first instruction of a pair.
    else given.set(name, { ...operand, expression: context.object.bind(operand.expression, context.site) });
  });
  const address = form.name === "la" || form.name === "lla" ? given.get("symbol") : undefined;
  if (form.kind === "loadImmediate") loadImmediate(context, given, given.get("imm") ?? operands[1]);
  else if (address && constantIn(address) !== undefined) loadImmediate(context, given, address);
  else expand(context, form.meaning, given);
}

function constantIn({ expression, relocation }: ValueOperand): bigint | undefined {
  return relocation ? undefined : new Evaluator("reading").number(expression);
}

/** `lui` loads the upper 20 bits and `addi` adds the lower 12. One that would do nothing is left out. */
function loadImmediate(context: Context, given: Given, operand: ValueOperand): void {
  const value = constantIn(operand);
  let meaning = "lui rd, %hi(imm); addi rd, rd, %lo(imm)";
  if (operand.relocation) meaning = "addi rd, zero, imm";
  else if (value !== undefined) {
    const word = requireWord(value, operand);
    const discarded = registerNamed(wordOf(given.get("rd") ?? operand)) === 0;
    if (highPart(word) === 0) meaning = "addi rd, zero, %lo(imm)";
    // GNU as keeps the `addi` when the register is `zero`.
    else if (lowPart(word) === 0 && !discarded) meaning = "lui rd, %hi(imm)";
  }
  expand(context, meaning, new Map(given).set("imm", operand));
}

function expand(context: Context, meaning: string, given: Given): void {
  for (const statement of context.parse(meaning)) {
    if (statement.kind !== "command") continue;
    const operands = statement.operands.map((part) =>
      part.kind === "value" ? substitute(context, part, given) : part,
    );
    addInstruction(context, statement.name, operands);
  }
}

/** What comes from the table has no place in the source, so it takes that of the pseudo-instruction's name. */
function substitute(context: Context, part: ValueOperand, given: Given): ValueOperand {
  const inner = part.expression.kind === "unary" && part.relocation ? part.expression.operand : part.expression;
  const { start, end } = context.site.span;
  const operand = (inner.kind === "name" && given.get(inner.name)) || { ...part, start, end };
  const base = part.base && substitute(context, part.base, given);
  return { ...operand, relocation: part.relocation ?? operand.relocation, base };
}

/** Pairs each field of the instruction with the operand that fills it. */
function fieldsFilledBy(encoding: Encoding, operands: readonly ValueOperand[]): [Field, ValueOperand][] {
  return encoding.operands.flatMap((expected, index): [Field, ValueOperand][] => {
    const operand = operands[index];
    if (expected.kind !== "memory") return [[expected, operand]];
    const base: [Field, ValueOperand] = [expected.base, operand.base ?? operand];
    if (expected.offset) return [[expected.offset, operand], base];
    if (constantIn(operand) === 0n) return [base];
    const hint = "add it to the register first";
    throw new SourceError(`\`${encoding.name}\` takes no offset`, { span: operand, hint });
  });
}

function addReal({ object, site }: Context, encoding: Encoding, operands: readonly ValueOperand[]): void {
  const known: Partial<Values> = {};
  let deferred: Argument[] = [];
  for (const [field, operand] of fieldsFilledBy(encoding, operands)) {
    const keyword = keywordValue(field, wordOf(operand));
    // An array that is pushed to keeps spare room, which a long program would pay for in every instruction.
    if (keyword === undefined) deferred = deferred.concat(argumentFor(object, field, operand, site));
    else known[field.slot] = checkRange(BigInt(keyword), field, encoding);
  }
  const size = sizeOf(encoding.match);
  const piece: InstructionPiece = { kind: "instruction", size, site, encoding, known, arguments: deferred };
  if (canWiden(piece)) object.section.addTail({ kind: "branch", branch: piece, far: false });
  else object.section.add(piece);
}

/** The number that a word stands for in this kind of field. */
function keywordValue({ kind }: Field, word: string | undefined): number | undefined {
  if (kind === "register") return registerNamed(word);
  if (kind === "fence") return fenceSetNamed(word);
  return kind === "csr" && word ? CSRS.get(word.toLowerCase()) : undefined;
}

function argumentFor(object: ObjectFile, field: Field, operand: ValueOperand, { line }: Site): Argument {
  const site = { line, span: { start: operand.start, end: operand.end } };
  checkRelocation(operand, field);
  return { field, expression: object.bind(operand.expression, site), relocation: operand.relocation, site };
}
