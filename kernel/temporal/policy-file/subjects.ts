// The `[subjects.NAME]` tables.

import type { Interval } from "../interval.ts";
import { isSubjectName, type PolicySubject } from "../policy.ts";
import { quote } from "./error.ts";
import type { Kind } from "./field.ts";
import type { Section } from "./section.ts";

const NAME_RULE = "use 1 to 32 letters, digits and _ . @ -, and begin with a letter, a digit or _";

export function readSubjects(sections: ReadonlyMap<string, Section>, intervalValue: Kind<Interval>): PolicySubject[] {
  const declared = new Map<string, Section>();
  return [...sections].flatMap(([spelling, section]) => {
    // A keyboard gives an accented letter as one character, however the file's editor saved it.
    const name = spelling.normalize();
    if (declared.has(name)) section.report([], `the subject ${quote(name)} is there twice`, declared.get(name));
    declared.set(name, section);
    if (!isSubjectName(name)) section.report([], `${quote(name)} cannot be a subject's name; ${NAME_RULE}`);
    section.allowKeys(["interval"]);
    const interval = section.required("interval", intervalValue);
    return interval ? [{ name, interval, line: section.line }] : [];
  });
}
