// Files and directories as the file server sees them. Each change of names is one step of the journal.

import { CallError } from "../../abi/errors.ts";
import type { DirectoryEntry, DirectoryNode, FileNode, RegularNode } from "../files/node.ts";
import { Directory } from "./directory.ts";
import { type Inode, Kind } from "./inodes.ts";
import type { MountedDisk } from "./volume.ts";

export const MAX_LINKS = 65_000;

abstract class DiskNode {
  readonly id: string;
  readonly number: number;
  private holders = 0;

  constructor(
    readonly volume: MountedDisk,
    readonly inode: Inode,
  ) {
    this.number = inode.number;
    this.id = `disk:${inode.number}`;
  }

  get size(): number {
    return this.inode.size;
  }

  get links(): number {
    return this.inode.links;
  }

  hold(): void {
    this.holders++;
  }

  release(): void {
    this.holders--;
    this.destroyIfUnused();
  }

  /** A step of its own, after the one that made an orphan of the node. */
  destroyIfUnused(): void {
    if (this.holders === 0 && this.inode.links === 0 && this.inode.kind !== Kind.free) this.volume.destroy(this);
  }

  addLinks(count: number): void {
    this.inode.links += count;
    this.volume.contents.inodes.save(this.inode);
  }

  /** The inode, to change. Once it is freed, its number may be another file's. */
  liveInode(): Inode {
    if (this.inode.kind === Kind.free) throw new CallError("ENOENT");
    return this.inode;
  }
}

export class DiskFile extends DiskNode implements RegularNode {
  readonly kind = "file";

  read(offset: number, length: number): Uint8Array {
    return this.volume.contents.read(this.inode, offset, length);
  }

  write(offset: number, bytes: Uint8Array): number {
    return this.volume.contents.write(this.liveInode(), offset, bytes);
  }

  truncate(size: number): void {
    this.volume.journal.beginStep();
    this.volume.contents.resize(this.liveInode(), size);
  }
}

export class DiskDirectory extends DiskNode implements DirectoryNode {
  readonly kind = "directory";
  private index?: Directory;
  /** Set on removal, after which the parent's inode may be freed and used again. */
  private lastParent?: DiskDirectory;

  get parent(): DiskDirectory {
    return this.lastParent ?? (this.volume.node(this.inode.parent) as DiskDirectory);
  }

  /** As if `.` and each subdirectory's `..` were stored. */
  override get links(): number {
    return this.inode.links === 0 ? 0 : 2 + this.names.subdirectories;
  }

  private get names(): Directory {
    this.index ??= new Directory(this.volume.contents, this.inode);
    return this.index;
  }

  lookUp(name: string): FileNode | undefined {
    const entry = this.names.find(name);
    return entry && this.volume.node(entry.number);
  }

  entries(): DirectoryEntry[] {
    return this.names.entries();
  }

  createFile(name: string): RegularNode {
    return this.create(name, "file") as DiskFile;
  }

  createDirectory(name: string): DirectoryNode {
    return this.create(name, "directory") as DiskDirectory;
  }

  link(name: string, node: RegularNode): void {
    const file = this.volume.own(node);
    if (file.links === 0) throw new CallError("ENOENT");
    if (file.links >= MAX_LINKS) throw new CallError("EMLINK");
    this.beginAdding(name);
    this.names.put(name, file.number, "file");
    file.addLinks(1);
  }

  remove(name: string): void {
    const entry = this.names.find(name);
    if (!entry) return;
    this.volume.journal.beginStep();
    this.names.remove(entry);
    this.dropLink(entry);
  }

  rename(name: string, to: DirectoryNode, newName: string): void {
    const target = this.volume.own(to) as DiskDirectory;
    const entry = this.names.find(name);
    if (!entry || target.links === 0) throw new CallError("ENOENT");
    const replaced = target.names.find(newName);
    if (replaced?.number === entry.number) return;
    this.volume.journal.beginStep();
    // The new name comes first, since only that can fail. Within a directory, it can take the old one's slot.
    const slot = replaced ?? (target === this ? entry : undefined);
    target.names.put(newName, entry.number, entry.kind, slot);
    if (slot !== entry) this.names.remove(entry);
    if (entry.kind === "directory") {
      const { inode } = this.volume.node(entry.number);
      inode.parent = target.number;
      this.volume.contents.inodes.save(inode);
    }
    if (replaced) target.dropLink(replaced);
  }

  private create(name: string, kind: FileNode["kind"]): FileNode {
    const { inodes } = this.volume.contents;
    this.beginAdding(name);
    this.names.put(name, inodes.nextNumber(), kind);
    return this.volume.node(inodes.allocate(Kind[kind], 1, kind === "directory" ? this.number : 0).number);
  }

  private beginAdding(name: string): void {
    if (this.links === 0) throw new CallError("ENOENT");
    if (this.names.find(name)) throw new CallError("EEXIST");
    this.volume.journal.beginStep();
  }

  /** Ends the step that took the entry away. */
  private dropLink({ number }: DirectoryEntry): void {
    const node = this.volume.node(number);
    if (node.kind === "directory") node.lastParent = this;
    node.addLinks(-1);
    node.destroyIfUnused();
  }
}
