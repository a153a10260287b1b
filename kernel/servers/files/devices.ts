// The file system at /dev. It holds `null`, which is always empty and swallows all that is written to it.

import type { DirectoryEntry, DirectoryNode, FileNode, RegularNode, Volume } from "./node.ts";
import { ReadOnlyDirectory, ReadOnlyNode, ReadOnlyVolume } from "./read-only.ts";

class NullDevice extends ReadOnlyNode implements RegularNode {
  readonly kind = "file";
  readonly isDevice = true;
  readonly id = "dev:null";
  readonly number = 2;
  readonly size = 0;
  readonly links = 1;

  constructor(readonly volume: Volume) {
    super();
  }

  read(): Uint8Array {
    return new Uint8Array();
  }

  write(_: number, bytes: Uint8Array): number {
    return bytes.length;
  }

  truncate(): void {}
}

export class DeviceDirectory extends ReadOnlyDirectory implements DirectoryNode {
  readonly volume: Volume = new ReadOnlyVolume();
  readonly parent: DirectoryNode = this;
  readonly id = "dev:";
  readonly number = 1;
  readonly links = 2;
  private readonly devices: Map<string, RegularNode> = new Map([["null", new NullDevice(this.volume)]]);

  lookUp(name: string): FileNode | undefined {
    return this.devices.get(name);
  }

  entries(): DirectoryEntry[] {
    return [...this.devices].map(([name, { number, kind }], position) => ({ name, number, kind, position }));
  }
}
