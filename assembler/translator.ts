// The first pass: reads a source file statement by statement into an object file.

import { type Line, type Report, type Site, SourceError, wholeLine } from "./diagnostics.ts";
import { runDirective } from "./directives/table.ts";
import { addInstruction } from "./instructions/expansion.ts";
import { layOut } from "./layout.ts";
import { ObjectFile } from "./object-file.ts";
import { parseLine } from "./parser.ts";
import { type FindInclude, LineReader, type Usage } from "./reader.ts";
import type { SourceFile } from "./source.ts";
import type { Operand, Statement } from "./syntax.ts";

const REMEMBERED_LINES = 5000;

/** Serves all the files of one run. */
export class Translator {
  private readonly report: Report;
  private readonly findInclude?: FindInclude;
  private readonly usage: Usage = { lines: 0, characters: 0 };
  /** Matching is most of the cost, and programs repeat many of their lines. */
  private readonly parsed = new Map<string, readonly Statement[]>();

  constructor(report: Report, findInclude?: FindInclude) {
    this.report = report;
    this.findInclude = findInclude;
  }

  translate(file: SourceFile): ObjectFile {
    const object = new ObjectFile(file.name);
    this.readSource(object, new LineReader(file, this.report, this.usage, this.findInclude));
    for (const section of object.sections.values()) layOut(section, this.report);
    return object;
  }

  /** Reads the reader's innermost source to its end. */
  private readSource(object: ObjectFile, reader: LineReader): void {
    const { depth } = reader;
    for (let line = reader.next(); line; line = reader.next()) {
      for (const statement of this.statementsOf(line)) {
        // The span is copied, so that a site does not keep the whole statement in memory.
        const site = { line, span: { start: statement.start, end: statement.end } };
        this.report.attempt(site, () => this.run(statement, object, reader, site));
        if (reader.depth > depth) this.readSource(object, reader);
      }
    }
  }

  private statementsOf(line: Line): readonly Statement[] {
    return this.report.attempt(wholeLine(line), () => this.parse(line.code)) ?? leadingLabel(line);
  }

  private readonly parse = (code: string): readonly Statement[] => {
    if (this.parsed.size > REMEMBERED_LINES) this.parsed.clear();
    const statements = this.parsed.get(code) ?? parseLine(code);
    this.parsed.set(code, statements);
    return statements;
  };

  private run(statement: Statement, object: ObjectFile, reader: LineReader, site: Site): void {
    if (statement.kind === "label") object.symbols.defineLabel(statement.name, object.section.here, site);
    else if (statement.name.startsWith(".")) runDirective({ object, reader, report: this.report, site }, statement);
    else addInstruction({ object, site, parse: this.parse }, statement.name, withoutGaps(statement.operands));
  }
}

function withoutGaps(operands: readonly Operand[]): readonly Operand[] {
  const span = operands.find(({ kind }) => kind === "empty");
  if (!span) return operands;
  throw new SourceError("an operand is missing before this comma", { span, hint: "put one comma between operands" });
}

/** The label of a line that does not parse is still defined, or each use of it would be one more error. */
function leadingLabel({ code }: Line): Statement[] {
  const found = /^(\s*)([\w.$]+):/.exec(code);
  return found ? [{ kind: "label", name: found[2], start: found[1].length, end: found[0].length - 1 }] : [];
}
