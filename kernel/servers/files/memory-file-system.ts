// A file system that lives in memory for one boot.

import { CallError } from "../../abi/errors.ts";
import type { DirectoryEntry, DirectoryNode, FileNode, RegularNode, Volume } from "./node.ts";

const CAPACITY = 128 * 1024 * 1024;
/** What a file or folder takes of the capacity before it holds anything, and what each of its names takes. */
const NODE_COST = 4096;
const NAME_COST = 512;

class MemoryVolume implements Volume {
  readonly readOnly = false;
  used = 0;
  lastNumber = 0;

  constructor(
    readonly name: string,
    readonly destroyed: (id: string) => void,
  ) {}

  charge(bytes: number): void {
    if (this.used + bytes > CAPACITY) throw new CallError("ENOSPC");
    this.used += bytes;
  }

  sync(): void {}
}

abstract class MemoryNode {
  readonly number: number;
  readonly id: string;
  size = 0;
  links = 0;
  private holders = 0;

  constructor(readonly volume: MemoryVolume) {
    volume.charge(NODE_COST + NAME_COST);
    this.number = ++volume.lastNumber;
    this.id = `${volume.name}:${this.number}`;
  }

  hold(): void {
    this.holders++;
  }

  release(): void {
    if (--this.holders > 0 || this.links > 0) return;
    this.volume.charge(-NODE_COST - this.size);
    this.volume.destroyed(this.id);
  }
}

class MemoryFile extends MemoryNode implements RegularNode {
  readonly kind = "file";
  private bytes = new Uint8Array();

  read(offset: number, length: number): Uint8Array {
    return this.bytes.slice(offset, Math.min(offset + length, this.size));
  }

  write(offset: number, bytes: Uint8Array): number {
    if (offset + bytes.length > this.size) this.truncate(offset + bytes.length);
    this.bytes.set(bytes, offset);
    return bytes.length;
  }

  truncate(size: number): void {
    this.volume.charge(size - this.size);
    if (size > this.bytes.length || size < this.size) {
      const kept = this.bytes.subarray(0, Math.min(size, this.size));
      this.bytes = new Uint8Array(Math.max(size, 2 * kept.length));
      this.bytes.set(kept);
    }
    this.size = size;
  }
}

class MemoryDirectory extends MemoryNode implements DirectoryNode {
  readonly kind = "directory";
  parent: DirectoryNode;
  private readonly children: Map<string, { node: MemoryFile | MemoryDirectory; position: number }> = new Map();
  private nextPosition = 0;

  constructor(volume: MemoryVolume) {
    super(volume);
    this.parent = this;
  }

  lookUp(name: string): FileNode | undefined {
    return this.children.get(name)?.node;
  }

  entries(): DirectoryEntry[] {
    return [...this.children].map(([name, { node, position }]) => ({
      name,
      number: node.number,
      kind: node.kind,
      position,
    }));
  }

  createFile(name: string): RegularNode {
    return this.attach(name, new MemoryFile(this.volume));
  }

  createDirectory(name: string): DirectoryNode {
    return this.attach(name, new MemoryDirectory(this.volume));
  }

  remove(name: string): void {
    const node = this.children.get(name)?.node;
    if (!node) return;
    node.hold();
    this.detach(name, node);
    node.release();
  }

  link(name: string, node: MemoryFile): void {
    this.volume.charge(NAME_COST);
    this.attach(name, node);
  }

  rename(name: string, to: MemoryDirectory, newName: string): void {
    const node = this.children.get(name)?.node;
    if (!node) return;
    to.remove(newName);
    this.detach(name, node);
    this.volume.charge(NAME_COST);
    to.attach(newName, node);
  }

  /** A directory's own `.` is a link to it, and its `..` is a link to its parent. */
  private attach<Child extends MemoryFile | MemoryDirectory>(name: string, node: Child): Child {
    this.children.set(name, { node, position: this.nextPosition++ });
    node.links++;
    if (node instanceof MemoryDirectory) {
      node.parent = this;
      node.links++;
      this.links++;
    }
    return node;
  }

  private detach(name: string, node: MemoryFile | MemoryDirectory): void {
    this.children.delete(name);
    this.volume.charge(-NAME_COST);
    node.links--;
    if (node instanceof MemoryDirectory) {
      node.links--;
      this.links--;
    }
  }
}

/** The root of a new, empty file system. `destroyed` hears of each node that ceases to exist. Ids begin with `name`. */
export function createMemoryFileSystem(destroyed: (id: string) => void, name: string = "memory"): DirectoryNode {
  const root = new MemoryDirectory(new MemoryVolume(name, destroyed));
  root.links = 2;
  return root;
}
