// The directives that define symbols, and that say what a symbol is and which files may see it.

import { SourceError } from "../diagnostics.ts";
import { Evaluator } from "../evaluator.ts";
import { type AssemblySymbol, refuseRedefinition } from "../symbols.ts";
import { type Operand, wordOf } from "../syntax.ts";
import { boundaryInBytes, zero } from "./data.ts";
import { type Context, countIn, type Directive, directive, nameIn } from "./directive.ts";

function define({ object, site }: Context, [name, value]: readonly Operand[]): void {
  const { expression } = object.defer(value, site);
  // Working it out now keeps a counter, which is set again and again, from becoming a long chain of definitions.
  const known = new Evaluator("reading").number(expression);
  const meaning = known === undefined ? expression : ({ kind: "number", value: known } as const);
  object.symbols.defineValue(nameIn(name), meaning, { line: site.line, span: name });
}

export const SET: Directive = directive("NAME, VALUE", define);

export const SET_ONCE: Directive = directive("NAME, VALUE", (context, operands) => {
  refuseRedefinition(context.object.symbols.named(nameIn(operands[0])), context.site);
  define(context, operands);
});

export function binding(chosen: AssemblySymbol["binding"]): Directive {
  return directive("NAME...", ({ object }, names) => {
    for (const name of names) {
      const symbol = object.symbols.named(nameIn(name));
      if (symbol.binding !== "weak") symbol.binding = chosen;
      symbol.declaredLocal = chosen === "local";
    }
  });
}

export const TYPE: Directive = directive("NAME, @TYPE", ({ object }, [name, type]) => {
  const kind = type.kind === "tag" ? type.name : wordOf(type);
  if (kind !== "function" && kind !== "object" && kind !== "notype") {
    throw new SourceError("expected @function, @object or @notype", { span: type });
  }
  object.symbols.named(nameIn(name)).kind = kind === "notype" ? "none" : kind;
});

export const SIZE: Directive = directive("NAME, SIZE", ({ object, site }, [name, size]) => {
  object.symbols.named(nameIn(name)).size = object.defer(size, site);
});

const WORD_SIZE = 4;

/** Zeroed space in `.bss`. Files may each reserve a `shared` name, so it is weak: all use the largest. */
export function common(shared: boolean): Directive {
  return directive("NAME, SIZE, [ALIGNMENT]", (context, [name, size, alignment]) => {
    const { object, site } = context;
    const symbol = object.symbols.named(nameIn(name));
    const section = object.sectionNamed(".bss.common", site);
    const boundary = alignment ? boundaryInBytes(context, alignment) : WORD_SIZE;
    section.addTail({ kind: "alignment", boundary, longest: boundary, site });
    object.symbols.defineLabel(symbol.name, section.here, site);
    symbol.commonSize = countIn(context, size);
    section.add({ kind: "integers", size: symbol.commonSize, width: 1, ...zero(context) });
    symbol.kind = "object";
    symbol.size = object.defer(size, site);
    if (shared && !symbol.declaredLocal) symbol.binding = "weak";
  });
}
