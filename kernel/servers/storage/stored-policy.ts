// Keeps the matrix and the disk in step. A change goes to the disk first, so one that finds no room changes nothing.

import { areEqual } from "../../abi/layout.ts";
import type { Administration, GuardedObject } from "../../server.ts";
import type { Interval } from "../../temporal/interval.ts";
import { ALL_MODES, type Modes } from "../../temporal/modes.ts";
import type { DiskVolume } from "../disk/file-system.ts";
import type { DirectoryNode, FileNode, RegularNode } from "../files/node.ts";
import {
  decodeLabel,
  decodeSubjects,
  encodeRecord,
  type Label,
  type StoredGrant,
  type StoredSubject,
} from "./records.ts";

export interface NamedFile {
  readonly node: RegularNode;
  readonly path: string;
}

export class StoredPolicy {
  subjects: Map<string, StoredSubject>;

  /** Puts what the disk holds into the matrix. */
  constructor(
    readonly disk: DiskVolume,
    private readonly outlastsBoot: boolean,
    private readonly matrix: Administration,
  ) {
    this.subjects = new Map(subjectsOn(disk).map((subject) => [subject.name, subject]));
    for (const { name, interval } of this.subjects.values()) matrix.setSubject(name, interval);
    for (const [file, label] of labelsOn(disk)) this.enter(file, label);
  }

  setSubjects(changes: readonly StoredSubject[]): void {
    this.recordSubjects(changes);
    for (const { name, interval } of changes) this.matrix.setSubject(name, interval);
  }

  /** For intervals that the matrix already has. */
  recordSubjects(changes: readonly StoredSubject[]): void {
    const subjects = new Map(this.subjects);
    for (const subject of changes) subjects.set(subject.name, subject);
    this.storeSubjects(subjects);
  }

  /**
   * Its grants leave the disk before it does, so a power cut leaves none for a later subject of that name. A file
   * with no name is not met here, and never by a later boot either: the matrix alone holds its grants.
   */
  deleteSubject(name: string): void {
    const cleared: NamedFile[] = [];
    try {
      for (const [file, label] of this.outlastsBoot ? labelsOn(this.disk) : []) {
        if (!label.grants.some(({ subject }) => subject === name)) continue;
        this.store(file.node, encodeRecord({ ...label, grants: withoutGrant(label.grants, name, ALL_MODES) }));
        cleared.push(file);
      }
      this.storeSubjects(new Map([...this.subjects].filter(([other]) => other !== name)));
    } catch (thrown) {
      // The subject stays, but without the grants that the disk has already lost.
      for (const file of cleared) this.matrix.deleteGrant(name, objectOf(file), ALL_MODES);
      throw thrown;
    }
    this.matrix.deleteSubject(name);
  }

  labelOf({ node, path }: NamedFile): Label | undefined {
    return this.keeps(node) ? decodeLabel(this.disk.attributesOf(node), path) : undefined;
  }

  /** Replaces the label and all grants, in one write. It is for the boot: live grants are not reviewed in between. */
  replaceLabel(file: NamedFile, label: Label): void {
    this.store(file.node, encodeRecord(label));
    this.matrix.forget(file.node.id);
    this.enter(file, label);
  }

  setLabel(file: NamedFile, interval: Interval): void {
    this.store(file.node, encodeRecord({ ...(this.labelOf(file) ?? { interval, grants: [] }), interval }));
    this.matrix.setLabel(objectOf(file), interval);
  }

  deleteLabel(file: NamedFile): void {
    this.store(file.node, new Uint8Array());
    this.matrix.deleteLabel(objectOf(file));
  }

  setGrant(file: NamedFile, grant: StoredGrant): void {
    // A subject has one phi for each mode, so the new grant takes its modes from the old ones.
    this.storeGrants(file, (grants) => [...withoutGrant(grants, grant.subject, grant.modes), grant]);
    this.matrix.setGrant(grant.subject, objectOf(file), grant.modes, grant.phi);
  }

  deleteGrant(file: NamedFile, subject: string, modes: Modes): void {
    this.storeGrants(file, (grants) => withoutGrant(grants, subject, modes));
    this.matrix.deleteGrant(subject, objectOf(file), modes);
  }

  private storeSubjects(subjects: Map<string, StoredSubject>): void {
    this.store(this.disk.root, encodeRecord({ subjects: [...subjects.values()] }));
    this.subjects = subjects;
  }

  private storeGrants(file: NamedFile, change: (grants: readonly StoredGrant[]) => StoredGrant[]): void {
    const label = this.labelOf(file);
    if (label) this.store(file.node, encodeRecord({ ...label, grants: change(label.grants) }));
  }

  private enter(file: NamedFile, { interval, grants }: Label): void {
    const object = objectOf(file);
    this.matrix.setLabel(object, interval);
    for (const { subject, modes, phi } of grants) this.matrix.setGrant(subject, object, modes, phi);
  }

  /** Whether a later boot can meet this node. If not, its label need only be in the matrix. */
  private keeps(node: FileNode): boolean {
    return this.outlastsBoot && node.volume === this.disk;
  }

  private store(node: FileNode, record: Uint8Array): void {
    if (!this.keeps(node) || areEqual(this.disk.attributesOf(node), record)) return;
    this.disk.setAttributes(node, record);
  }
}

export function subjectsOn(disk: DiskVolume): StoredSubject[] {
  return decodeSubjects(disk.attributesOf(disk.root));
}

/** Each labelled file, under one of its names. */
export function labelsOn(disk: DiskVolume): [NamedFile, Label][] {
  const unnamed = new Set(disk.nodesWithAttributes().flatMap(({ kind, number }) => (kind === "file" ? [number] : [])));
  const labels: [NamedFile, Label][] = [];
  const folders: [DirectoryNode, string][] = [[disk.root, ""]];
  for (const [folder, above] of folders) {
    if (unnamed.size === 0) break;
    for (const { name, number, kind } of folder.entries()) {
      const node = kind === "directory" || unnamed.delete(number) ? folder.lookUp(name) : undefined;
      const path = `${above}/${name}`;
      if (node?.kind === "directory") folders.push([node, path]);
      if (node?.kind !== "file") continue;
      const label = decodeLabel(disk.attributesOf(node), path);
      if (label) labels.push([{ node, path }, label]);
    }
  }
  return labels;
}

function objectOf({ node, path }: NamedFile): GuardedObject {
  return { id: node.id, name: path };
}

function withoutGrant(grants: readonly StoredGrant[], subject: string, modes: Modes): StoredGrant[] {
  return grants
    .map((grant) => (grant.subject === subject ? { ...grant, modes: grant.modes & ~modes } : grant))
    .filter((grant) => grant.modes !== 0);
}
