// Feeds the assembler its lines in order, from a file and from whatever that file brings in.

import { type Line, type Report, type Site, SourceError, wholeFile, wholeLine } from "./diagnostics.ts";
import { inMebibytes, Limit } from "./limits.ts";
import { type Lines, linesOf, type SourceFile } from "./source.ts";

/** `from` is the name of the including file. The message of an error that it throws is reported at that line. */
export type FindInclude = (name: string, from: string) => SourceFile | undefined;

/** What all the files of one run have used of the limits. */
export interface Usage {
  lines: number;
  characters: number;
}

export class LineReader {
  /** The innermost is last. */
  private readonly sources: Lines[] = [];
  private readonly report: Report;
  private readonly usage: Usage;
  private readonly findInclude?: FindInclude;

  constructor(file: SourceFile, report: Report, usage: Usage, findInclude?: FindInclude) {
    this.report = report;
    this.usage = usage;
    this.findInclude = findInclude;
    report.attempt(wholeFile(file.name), () => this.sources.push(linesOf(file)));
  }

  /** How many sources are open, one within another. */
  get depth(): number {
    return this.sources.length;
  }

  /** The next line of the innermost source. After its last there is nothing, and the source around it resumes. */
  next(): Line | undefined {
    const next = this.sources.at(-1)?.next();
    if (!next) return undefined;
    if (!next.done) return this.admit(next.value);
    if (next.value) this.report.error(openingOfComment(next.value), "this comment is never closed", "end it with */");
    this.sources.pop();
    return undefined;
  }

  find(name: string, site: Site): SourceFile {
    let file: SourceFile | undefined;
    try {
      file = this.findInclude?.(name, site.line.file);
    } catch (error) {
      throw new SourceError(error instanceof Error ? error.message : String(error));
    }
    if (!file) throw new SourceError(`cannot find the file "${name}"`);
    return file;
  }

  include(name: string, site: Site): void {
    const file = this.find(name, site);
    for (let line: Line | undefined = site.line; line; line = line.use?.site.line) {
      if (line.file === file.name) throw new SourceError(`${file.name} includes itself`);
    }
    if (this.depth > Limit.includeDepth) {
      this.report.abandon(site, `includes nest deeper than the limit of ${Limit.includeDepth}`);
    }
    this.sources.push(linesOf(file, { site, how: "included" }));
  }

  private admit(line: Line): Line {
    this.usage.lines++;
    this.usage.characters += line.text.length;
    if (this.usage.lines > Limit.lines) {
      this.report.abandon(wholeLine(line), `the source is longer than the limit of ${Limit.lines} lines`);
    }
    if (this.usage.characters > Limit.characters) {
      this.report.abandon(wholeLine(line), `the source is larger than the limit of ${inMebibytes(Limit.characters)}`);
    }
    if (line.text.length > Limit.lineLength) {
      this.report.error(wholeLine(line), `this line is longer than the limit of ${Limit.lineLength} characters`);
    }
    return line;
  }
}

function openingOfComment(line: Line): Site {
  const start = line.text.indexOf("/*", line.code.length);
  return { line, span: { start, end: start + 2 } };
}
