// The file system at /host. A node is little more than a path and asks the host each time, so edits show at once.

import { CallError } from "../../abi/errors.ts";
import type { HostFolder, HostRefusal, HostStatus } from "./host-folder.ts";
import type { DirectoryEntry, DirectoryNode, FileNode, RegularNode } from "./node.ts";
import { ReadOnlyDirectory, ReadOnlyNode, ReadOnlyVolume, refuseChange } from "./read-only.ts";

class HostVolume extends ReadOnlyVolume {
  constructor(readonly folder: HostFolder) {
    super();
  }

  /** What has gone from the host is empty, and has no links. */
  measure(path: string): Pick<HostStatus, "number" | "size" | "links"> {
    const status = this.folder.status(path);
    return typeof status === "string" ? { number: 0, size: 0, links: 0 } : status;
  }
}

class HostFile extends ReadOnlyNode implements RegularNode {
  readonly kind = "file";
  readonly id: string;
  readonly write = refuseChange;
  readonly truncate = refuseChange;

  constructor(
    readonly volume: HostVolume,
    private readonly path: string,
    readonly number: number,
  ) {
    super();
    this.id = `host:${path}`;
  }

  get size(): number {
    return this.volume.measure(this.path).size;
  }

  get links(): number {
    return this.volume.measure(this.path).links;
  }

  read(offset: number, length: number): Uint8Array {
    return granted(this.volume.folder.read(this.path, offset, length));
  }
}

class HostDirectory extends ReadOnlyDirectory implements DirectoryNode {
  readonly id: string;
  readonly parent: DirectoryNode;

  constructor(
    readonly volume: HostVolume,
    private readonly path: string,
    readonly number: number,
    parent?: DirectoryNode,
  ) {
    super();
    this.id = `host:${path}/`;
    this.parent = parent ?? this;
  }

  get links(): number {
    return this.volume.measure(this.path).links;
  }

  lookUp(name: string): FileNode | undefined {
    const path = this.path === "" ? name : `${this.path}/${name}`;
    const status = this.volume.folder.status(path);
    if (status === "ENOENT") return undefined;
    const { kind, number } = granted(status);
    return kind === "file"
      ? new HostFile(this.volume, path, number)
      : new HostDirectory(this.volume, path, number, this);
  }

  entries(): DirectoryEntry[] {
    const entries = granted(this.volume.folder.list(this.path));
    return entries.map(({ name, number, kind }, position) => ({ name, number, kind, position }));
  }
}

function granted<Answer extends object>(answer: Answer | HostRefusal): Answer {
  if (typeof answer === "string") throw new CallError(answer);
  return answer;
}

export function createHostFileSystem(folder: HostFolder): DirectoryNode {
  const volume = new HostVolume(folder);
  return new HostDirectory(volume, "", volume.measure("").number);
}
