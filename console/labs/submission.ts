// A submission as it arrives: perhaps inside one folder too many, with an archiver's litter, or for another lab.

import { existsSync, lstatSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { causeOf, Failure } from "../failure.ts";
import { type LabFolder, MARKER, parseMarker } from "./catalogue.ts";

const LITTER = /^(\..*|__MACOSX|Thumbs\.db|desktop\.ini)$/;
const LARGEST_MARKER = 4096;

/** Without litter, and in an order that is the same on every host. */
export function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !LITTER.test(name))
      .sort()
      .sort(new Intl.Collator("en", { numeric: true }).compare);
  } catch (error) {
    throw new Failure(`cannot read the folder ${folder}: ${causeOf(error)}`);
  }
}

/** The folder itself, or the one inside it that holds the work. A link is not followed: it may lead to another's work. */
export function workIn(folder: string, lab?: LabFolder): string {
  const isWork = (name: string): boolean =>
    name === MARKER || (lab !== undefined && name !== "README.md" && existsSync(join(lab.folder, "starter", name)));
  const entries = entriesOf(folder);
  if (entries.some(isWork)) return folder;
  const inner = entries.map((name) => join(folder, name)).filter((path) => lstatSync(path).isDirectory());
  const found = inner.filter((path) => entries.length === 1 || entriesOf(path).some(isWork));
  return found.length === 1 ? found[0] : folder;
}

/** The lab that a submission was started for, if it says so legibly. */
export function claimedLab(folder: string): string | undefined {
  try {
    const marker = join(workIn(folder), MARKER);
    const status = statSync(marker);
    const { lab } = status.isFile() && status.size <= LARGEST_MARKER ? parseMarker(marker) : {};
    return typeof lab === "string" ? lab : undefined;
  } catch {
    return undefined;
  }
}
