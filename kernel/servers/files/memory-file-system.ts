// A file system that lives in memory for one boot.

import { CallError } from "../../abi/errors.ts";
import type { DirectoryEntry, DirectoryNode, FileNode, RegularNode } from "./node.ts";

const CAPACITY = 128 * 1024 * 1024;
/** What a file or folder takes of the capacity before it holds anything. */
const NODE_COST = 4096;

class Volume {
  used = 0;
  lastNumber = 0;

  constructor(readonly destroyed: (id: string) => void) {}

  charge(bytes: number): void {
    if (this.used + bytes > CAPACITY) throw new CallError("ENOSPC");
    this.used += bytes;
  }
}

abstract class MemoryNode {
  readonly number: number;
  readonly id: string;
  size = 0;
  links = 1;
  private holders = 0;

  constructor(protected readonly volume: Volume) {
    volume.charge(NODE_COST);
    this.number = ++volume.lastNumber;
    this.id = `memory:${this.number}`;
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
  readonly parent: DirectoryNode;
  private readonly children: Map<string, MemoryFile | MemoryDirectory> = new Map();

  constructor(volume: Volume, parent?: DirectoryNode) {
    super(volume);
    this.parent = parent ?? this;
  }

  lookUp(name: string): FileNode | undefined {
    return this.children.get(name);
  }

  entries(): DirectoryEntry[] {
    return [...this.children].map(([name, { number, kind }]) => ({ name, number, kind, position: number }));
  }

  createFile(name: string): RegularNode {
    const file = new MemoryFile(this.volume);
    this.children.set(name, file);
    return file;
  }

  createDirectory(name: string): DirectoryNode {
    const directory = new MemoryDirectory(this.volume, this);
    this.children.set(name, directory);
    return directory;
  }

  remove(name: string): void {
    const node = this.children.get(name);
    if (!node) return;
    this.children.delete(name);
    node.hold();
    node.links = 0;
    node.release();
  }
}

/** The root of a new, empty file system. `destroyed` hears of each node that ceases to exist. */
export function createMemoryFileSystem(destroyed: (id: string) => void): DirectoryNode {
  return new MemoryDirectory(new Volume(destroyed));
}
