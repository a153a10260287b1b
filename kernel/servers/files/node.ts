// What the file server needs of a file system. The server has made every check that does not depend on the medium.

export interface DirectoryEntry {
  readonly name: string;
  readonly number: number;
  readonly kind: FileNode["kind"];
  /** Rises from entry to entry, and stays put when others are removed, so a listing can go on from it. */
  readonly position: number;
}

export interface RegularNode extends CommonNode {
  readonly kind: "file";
  read(offset: number, length: number): Uint8Array;
  /** Stores at least one byte, and says how many. */
  write(offset: number, bytes: Uint8Array): number;
  truncate(size: number): void;
}

export interface DirectoryNode extends CommonNode {
  readonly kind: "directory";
  /** The root is its own parent. */
  readonly parent: DirectoryNode;
  lookUp(name: string): FileNode | undefined;
  /** Without `.` and `..`. */
  entries(): DirectoryEntry[];
  createFile(name: string): RegularNode;
  createDirectory(name: string): DirectoryNode;
  remove(name: string): void;
}

interface CommonNode {
  /** Unique among all the nodes that exist. Labels and mappings go by it. */
  readonly id: string;
  /** The inode number. */
  readonly number: number;
  readonly size: number;
  readonly links: number;
  /** A node with no name left lives on for as long as it is held open. */
  hold(): void;
  release(): void;
}

export type FileNode = RegularNode | DirectoryNode;
