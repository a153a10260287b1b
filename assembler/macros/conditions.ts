// Conditional assembly: `.if` and its relatives, and which lines they leave out.

import { type Site, SourceError } from "../diagnostics.ts";
import { type Head, splitArguments } from "./text.ts";

/** What a condition can ask of the file so far. */
export interface Facts {
  value(head: Head): bigint;
  isDefined(name: string): boolean;
}

type Test = (head: Head, facts: Facts) => boolean;

function areSame({ rest }: Head): boolean {
  const [first, second] = splitArguments(rest);
  return (first?.text ?? "") === (second ? rest.slice(second.start) : "");
}

export const TESTS: Readonly<Record<string, Test>> = {
  ".if": (head, facts) => facts.value(head) !== 0n,
  ".ifne": (head, facts) => facts.value(head) !== 0n,
  ".ifeq": (head, facts) => facts.value(head) === 0n,
  ".ifgt": (head, facts) => facts.value(head) > 0n,
  ".ifge": (head, facts) => facts.value(head) >= 0n,
  ".iflt": (head, facts) => facts.value(head) < 0n,
  ".ifle": (head, facts) => facts.value(head) <= 0n,
  ".ifdef": ({ rest }, facts) => facts.isDefined(rest),
  ".ifndef": ({ rest }, facts) => !facts.isDefined(rest),
  ".ifnotdef": ({ rest }, facts) => !facts.isDefined(rest),
  ".ifb": ({ rest }) => rest === "",
  ".ifnb": ({ rest }) => rest !== "",
  ".ifc": areSame,
  ".ifnc": (head) => !areSame(head),
  ".ifeqs": areSame,
  ".ifnes": (head) => !areSame(head),
};

export const CONDITIONALS: readonly string[] = [...Object.keys(TESTS), ".elseif", ".else", ".endif"];

interface OpenCondition {
  readonly site: Site;
  /** Whether the branch that is assembled is still to come, is this one, or will not come any more. */
  branch: "to come" | "this" | "past";
  hasElse: boolean;
}

/** The conditions that are open in one file or one expansion. */
export class Conditions {
  readonly open: OpenCondition[] = [];

  constructor(private readonly facts: Facts) {}

  get skipping(): boolean {
    return (this.open.at(-1)?.branch ?? "this") !== "this";
  }

  run(head: Head): void {
    const { word, site } = head;
    if (word in TESTS) {
      const condition: OpenCondition = { site, branch: this.skipping ? "past" : "to come", hasElse: false };
      this.open.push(condition);
      this.enterBranch(condition, () => TESTS[word](head, this.facts));
      return;
    }
    const condition = this.open.at(-1);
    if (!condition) throw new SourceError(`there is no \`.if\` before this \`${word}\``);
    if (word === ".endif") this.open.pop();
    else if (condition.hasElse) throw new SourceError(`\`${word}\` cannot follow \`.else\``);
    else {
      condition.hasElse = word === ".else";
      this.enterBranch(condition, () => condition.hasElse || TESTS[".if"](head, this.facts));
    }
  }

  /** A test that has a mistake leaves every branch out, so that no further errors follow from it. */
  private enterBranch(condition: OpenCondition, holds: () => boolean): void {
    const isOpen = condition.branch === "to come";
    condition.branch = "past";
    if (isOpen) condition.branch = holds() ? "this" : "to come";
  }
}
