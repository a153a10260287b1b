// The directives that choose the section which the following statements go to.

import { SourceError } from "../diagnostics.ts";
import type { Attributes } from "../sections.ts";
import type { Operand } from "../syntax.ts";
import { type Context, countIn, type Directive, directive, stringIn } from "./directive.ts";

const USAGE = 'NAME, ["FLAGS"], [@TYPE...]';

function attributesIn(flagsOperand: Operand, type?: Operand): Attributes {
  const flags = stringIn(flagsOperand);
  return {
    loaded: /[awx]/.test(flags),
    writable: flags.includes("w"),
    executable: flags.includes("x"),
    stored: !(type?.kind === "tag" && type.name === "nobits"),
  };
}

function enter({ object, site }: Context, [name, flags, type]: readonly Operand[]): void {
  // The name is taken as it was written, because `.note.GNU-stack` parses as a subtraction.
  const text = name.kind === "string" ? stringIn(name) : site.line.code.slice(name.start, name.end);
  if (!/^\P{Cc}+$/u.test(text)) throw new SourceError("expected a section's name", { span: name });
  object.switchTo(object.sectionNamed(text, site, flags && attributesIn(flags, type)));
}

export function standardSection(name: string): Directive {
  return directive("", ({ object, site }) => object.switchTo(object.sectionNamed(name, site)));
}

export const SECTION: Directive = directive(USAGE, enter);

/** Ours. GNU leaves addresses to a linker script, but a disassembly must hold them to make the same program again. */
export const ADDRESS: Directive = directive("ADDRESS", (context, [address]) => {
  const { section } = context.object;
  if (section.pinned) throw new SourceError(`${section.name} already has an address`);
  section.pin(countIn(context, address, 2 ** 32 - 1));
});

export const PREVIOUS: Directive = directive("", ({ object }) => object.switchTo(object.previous));

export const PUSH_SECTION: Directive = directive(USAGE, (context, operands) => {
  context.object.suspended.push(context.object.section);
  enter(context, operands);
});

export const POP_SECTION: Directive = directive("", ({ object }) => {
  const section = object.suspended.pop();
  if (!section) throw new SourceError("there is no `.pushsection` to return from");
  object.switchTo(section);
});
