// What a boot puts on its disk: the system's programs, the homes, and the policy that it was given.

import { CallError } from "../../abi/errors.ts";
import { areEqual } from "../../abi/layout.ts";
import { ALWAYS } from "../../temporal/interval.ts";
import { type Policy, type PolicyObject, type PolicySubject, ROOT } from "../../temporal/policy.ts";
import type { RegularNode } from "../files/node.ts";
import { homeOf } from "../files/paths.ts";
import type { Tree } from "../files/tree.ts";
import { digestOf, type StoredGrant } from "./records.ts";
import { makeFolders, placeFor, replaceFile } from "./replace-file.ts";
import type { StoredPolicy } from "./stored-policy.ts";

/** With more subjects than this, a home gets the skeleton only when the system boots as its subject. */
const MOST_FURNISHED_AT_ONCE = 64;

/** A file that is there at boot. Missing folders are made. */
export interface BootFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** The boot's options that bear on the disk. */
interface Given {
  readonly files: readonly BootFile[];
  readonly policy?: Policy;
  readonly subject: string;
}

export class SetUp {
  constructor(
    private readonly tree: Tree,
    readonly stored: StoredPolicy,
    private readonly skeleton: readonly BootFile[],
  ) {}

  /** A used disk may be full or rearranged, and must still boot so that this can be put right: hence `warn`. */
  populate({ files, policy, subject }: Given, warn: (message: string) => void): void {
    const isUsed = this.stored.subjects.size > 0;
    const attempt = (path: string, step: () => void): void => {
      try {
        step();
      } catch (thrown) {
        if (!isUsed || !(thrown instanceof CallError)) throw thrown;
        warn(`${path} cannot be brought up to date: ${thrown.message}`);
      }
    };
    for (const path of ["/bin", "/tmp", homeOf(ROOT)]) attempt(path, () => makeFolders(this.tree, path));
    for (const file of files) attempt(file.path, () => this.install(file));

    if (!isUsed) this.stored.recordSubjects([{ name: ROOT, interval: ALWAYS, furnished: false }]);
    if (policy) this.setSubjects(policy.subjects);
    const { subjects } = this.stored;
    const names = subjects.size > MOST_FURNISHED_AT_ONCE ? [subject] : [...subjects.keys()];
    for (const name of names) attempt(homeOf(name), () => this.furnish(name));
    if (policy) this.applyObjects(policy);
  }

  setSubjects(subjects: readonly PolicySubject[]): void {
    for (const { name } of subjects) makeFolders(this.tree, homeOf(name));
    const isFurnished = (name: string): boolean => this.stored.subjects.get(name)?.furnished ?? false;
    this.stored.setSubjects(subjects.map(({ name, interval }) => ({ name, interval, furnished: isFurnished(name) })));
  }

  /** Gives a home the skeleton, once. */
  furnish(name: string): void {
    const subject = this.stored.subjects.get(name);
    if (!subject || subject.furnished || this.skeleton.length === 0) return;
    for (const { path, bytes } of this.skeleton) {
      const { folder, name: fileName, old } = placeFor(this.tree, `${homeOf(name)}/${path}`);
      if (!old) replaceFile(folder, fileName, bytes, () => {});
    }
    this.stored.recordSubjects([{ ...subject, furnished: true }]);
  }

  /** A file that differs is replaced, and its label passes to the new one. */
  private install({ path, bytes }: BootFile): void {
    const { folder, name, old } = placeFor(this.tree, path);
    if (old && holds(old, bytes)) return;
    const label = old && this.stored.labelOf({ node: old, path });
    replaceFile(folder, name, bytes, (node) => {
      if (label) this.stored.replaceLabel({ node, path }, { ...label, given: undefined });
    });
  }

  private applyObjects({ objects, grants }: Policy): void {
    const grantsOn = new Map<string, StoredGrant[]>(objects.map(({ path }) => [path, []]));
    for (const { subject, object, modes, phi } of grants) grantsOn.get(object)?.push({ subject, modes, phi });
    for (const object of objects) {
      try {
        this.applyObject(object, grantsOn.get(object.path) ?? []);
      } catch (thrown) {
        if (!(thrown instanceof CallError)) throw thrown;
        throw new CallError(thrown.name, `the policy's object ${object.path} cannot be made: ${thrown.message}`);
      }
    }
  }

  /** The file keeps what programs wrote to it, until the policy's content for it changes. */
  private applyObject({ path, interval, content }: PolicyObject, grants: readonly StoredGrant[]): void {
    const { folder, name, old } = placeFor(this.tree, path);
    const before = old && this.stored.labelOf({ node: old, path })?.given;
    const given = content ? digestOf(content) : before;
    const isCurrent = old && (!content || given === before || holds(old, content));
    // A file that is about to be replaced may live on under another name, and must not keep its old grants there.
    if (old) this.stored.replaceLabel({ node: old, path }, { interval, grants, given: isCurrent ? given : before });
    if (isCurrent) return;
    replaceFile(folder, name, content ?? new Uint8Array(), (node) =>
      this.stored.replaceLabel({ node, path }, { interval, grants, given }),
    );
  }
}

function holds(node: RegularNode, content: Uint8Array): boolean {
  return node.size === content.length && areEqual(node.read(0, node.size), content);
}
