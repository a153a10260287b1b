// The first pass: reads a source file statement by statement into an object file.

import { isAmbiguousList } from "./commas.ts";
import { type Line, type Report, type Site, SourceError, wholeLine } from "./diagnostics.ts";
import { runDirective } from "./directives/table.ts";
import { addInstruction } from "./instructions/expansion.ts";
import { layOut } from "./layout.ts";
import { Limit, type RunLimits } from "./limits.ts";
import type { Facts } from "./macros/conditions.ts";
import { Expander } from "./macros/expander.ts";
import type { Head } from "./macros/text.ts";
import { ObjectFile } from "./object-file.ts";
import { parseLine } from "./parser.ts";
import { decodeStatements } from "./prepared.ts";
import { type FindInclude, LineReader, type Usage } from "./reader.ts";
import type { SourceFile } from "./source.ts";
import type { Operand, Statement } from "./syntax.ts";

const REMEMBERED_LINES = 5000;
const TAKES_MORE_DATA = /^\.(byte|half|word|dword|ascii|ascii?z|string)$/i;

/** Serves all the files of one run. */
export class Translator {
  private readonly report: Report;
  private readonly findInclude?: FindInclude;
  private readonly usage: Usage = { lines: 0, characters: 0, limits: Limit };
  /** Matching is most of the cost, and programs repeat many of their lines. */
  readonly parsed = new Map<string, readonly Statement[]>();
  /** The lines that came with their files already parsed. */
  readonly prepared = new Map<string, string>();
  private lastCommand = "";

  constructor(report: Report, findInclude?: FindInclude) {
    this.report = report;
    this.findInclude = findInclude;
  }

  translate(file: SourceFile, limits: RunLimits = Limit): ObjectFile {
    this.usage.limits = limits;
    const object = new ObjectFile(file.name);
    const reader = new LineReader(this.welcome(file), this.report, this.usage, (name, from) => {
      const included = this.findInclude?.(name, from);
      return included && this.welcome(included);
    });
    const facts: Facts = {
      value: (head) => this.valueAfter(head, object),
      isDefined: (name) => object.symbols.byName.get(name)?.definition !== undefined,
    };
    new Expander(reader, this.report, facts, (line) => this.assemble(line, object, reader)).readSource();
    for (const section of object.sections.values()) layOut(section, this.report);
    return object;
  }

  private welcome(file: SourceFile): SourceFile {
    const lines = file.prepared?.lines;
    for (const code in lines) this.prepared.set(code, lines[code]);
    return file;
  }

  private assemble(line: Line, object: ObjectFile, reader: LineReader): void {
    if (isAmbiguousList(line.code)) {
      this.report.warn(wholeLine(line), "this is read as one subtraction", "put commas between the values of a list");
    }
    for (const statement of this.statementsOf(line)) {
      // The span is copied, so that a site does not keep the whole statement in memory.
      const site = { line, span: { start: statement.start, end: statement.end } };
      this.report.attempt(site, () => this.run(statement, object, reader, site));
    }
  }

  /** The constant that follows `.if` or `.rept`. */
  private valueAfter({ word, site }: Head, object: ObjectFile): bigint {
    const command = this.parse(site.line.code).at(-1);
    if (command?.kind !== "command" || command.operands.length !== 1) {
      throw new SourceError(`\`${word}\` takes one value`);
    }
    return object.constant(command.operands[0], site);
  }

  private statementsOf(line: Line): readonly Statement[] {
    return this.report.attempt(wholeLine(line), () => this.parse(line.code)) ?? leadingLabel(line);
  }

  private readonly parse = (code: string): readonly Statement[] => {
    if (this.parsed.size > REMEMBERED_LINES) this.parsed.clear();
    const prepared = this.prepared.get(code);
    const statements = this.parsed.get(code) ?? (prepared ? decodeStatements(prepared) : parseLine(code));
    this.parsed.set(code, statements);
    return statements;
  };

  private run(statement: Statement, object: ObjectFile, reader: LineReader, site: Site): void {
    if (statement.kind === "label") {
      object.symbols.defineLabel(statement.name, object.section.here, site);
      return;
    }
    const name = statement.name || this.lastCommand;
    if (!statement.name && !TAKES_MORE_DATA.test(name)) {
      throw new SourceError("a value cannot begin a statement", { hint: "put a directive such as `.word` before it" });
    }
    this.lastCommand = name;
    if (name.startsWith(".")) runDirective({ object, reader, report: this.report, site }, { ...statement, name });
    else addInstruction({ object, site, parse: this.parse }, name, plainOperands(statement.operands));
  }
}

function plainOperands(operands: readonly Operand[]): readonly Operand[] {
  for (const span of operands) {
    if (span.kind === "value" && span.copies) throw new SourceError("unexpected `:` after this operand", { span });
    if (span.kind !== "empty") continue;
    throw new SourceError("an operand is missing before this comma", { span, hint: "put one comma between operands" });
  }
  return operands;
}

/** The label of a line that does not parse is still defined, or each use of it would be one more error. */
function leadingLabel({ code }: Line): Statement[] {
  const found = /^(\s*)([\w.$]+):/.exec(code);
  return found ? [{ kind: "label", name: found[2], start: found[1].length, end: found[0].length - 1 }] : [];
}
