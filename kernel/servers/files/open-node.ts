// An open file or directory: a node, and a position in it that all copies of a descriptor share.

import { PAGE_SIZE } from "../../abi/addresses.ts";
import { CallError } from "../../abi/errors.ts";
import type { Caller, Core, GuardedObject, OpenFile, Pager } from "../../server.ts";
import type { FileNode, RegularNode } from "./node.ts";

export class OpenNode implements OpenFile {
  readonly seekable = true;
  readonly object: GuardedObject;
  readonly pager?: Pager;
  position = 0;

  constructor(
    private readonly core: Core,
    readonly node: FileNode,
    path: string,
    private readonly appends: boolean = false,
  ) {
    this.object = { id: node.id, name: path };
    if (node.kind === "file") this.pager = new NodePager(node);
    node.hold();
  }

  read(_: Caller, length: number): Uint8Array {
    const bytes = readNode(this.core, this.regular(), this.position, length);
    this.position += bytes.length;
    return bytes;
  }

  write(_: Caller, bytes: Uint8Array): number {
    const node = this.regular();
    if (this.appends) this.position = node.size;
    const written = changeNode(this.core, node, this.position, this.position + bytes.length, () =>
      node.write(this.position, bytes),
    );
    this.position += written;
    return written;
  }

  close(): void {
    this.node.release();
  }

  private regular(): RegularNode {
    if (this.node.kind !== "file") throw new CallError("EISDIR");
    return this.node;
  }
}

class NodePager implements Pager {
  constructor(private readonly node: RegularNode) {}

  readPage(offset: number): Uint8Array | undefined {
    return offset < this.node.size ? this.node.read(offset, PAGE_SIZE) : undefined;
  }

  /** A mapping never makes a file longer. */
  writePage(offset: number, bytes: Uint8Array): void {
    if (offset < this.node.size) this.node.write(offset, bytes.subarray(0, this.node.size - offset));
  }
}

/** A read sees what programs have stored through their mappings. */
export function readNode(core: Core, node: RegularNode, offset: number, length: number): Uint8Array {
  core.flushMapped(node.id, offset, offset + length);
  return node.read(offset, length);
}

export function truncateNode(core: Core, node: RegularNode, size: number): void {
  changeNode(core, node, size, Math.max(size, node.size), () => node.truncate(size));
}

/** Mappings see a change at once. It takes in the old end of the file, whose page may hold stores made past that end. */
function changeNode<Result>(core: Core, node: RegularNode, start: number, end: number, change: () => Result): Result {
  const from = Math.min(start, node.size);
  core.flushMapped(node.id, from, end);
  core.discardMapped(node.id, from, end);
  return change();
}
