// The calls that read directories, change them, and move about in them.

import { CallError } from "../../abi/errors.ts";
import { At } from "../../abi/flags.ts";
import { alignUp, encodeText, joinBytes, packWords, wide } from "../../abi/layout.ts";
import type { Caller, Handlers } from "../../server.ts";
import { directoryOf, type FileServer } from "./file-server.ts";
import type { DirectoryEntry } from "./node.ts";
import { OpenNode } from "./open-node.ts";
import { existing, namesLeadingTo, type Place } from "./paths.ts";

const ENTRY_TYPES = { directory: 4, file: 8 } as const;
const NAME_OFFSET = 19;

/**
 * A `struct linux_dirent64`:
 *
 *   | inode number (8) | position of the next (8) | length (2) | type (1) | name, NUL, padding to 8 |
 */
function packEntry({ name, number, kind, position }: DirectoryEntry): Uint8Array {
  const text = encodeText(name);
  const record = new Uint8Array(alignUp(NAME_OFFSET + text.length + 1, 8));
  record.set(packWords([...wide(number), ...wide(position + 1), record.length | (ENTRY_TYPES[kind] << 16)]));
  record.set(text, NAME_OFFSET);
  return record;
}

function list(caller: Caller, file: OpenNode, address: number, room: number): number {
  const directory = directoryOf(file);
  if (directory.links === 0) throw new CallError("ENOENT");
  const entries: DirectoryEntry[] = [
    { name: ".", number: directory.number, kind: "directory", position: 0 },
    { name: "..", number: directory.parent.number, kind: "directory", position: 1 },
    ...directory.entries().map((entry) => ({ ...entry, position: entry.position + 2 })),
  ];
  const records: Uint8Array[] = [];
  let length = 0;
  let { position } = file;
  for (const entry of entries.filter((candidate) => candidate.position >= file.position)) {
    const record = packEntry(entry);
    if (length + record.length > room) {
      if (length === 0) throw new CallError("EINVAL");
      break;
    }
    records.push(record);
    length += record.length;
    position = entry.position + 1;
  }
  caller.copyOut(address, joinBytes(records));
  file.position = position;
  return length;
}

function removeDirectory(files: FileServer, caller: Caller, place: Place): void {
  if (place.name === ".") throw new CallError("EINVAL");
  if (place.name === "..") throw new CallError("ENOTEMPTY");
  if (place.name === "") throw new CallError("EBUSY");
  const node = existing(place);
  files.requireWritablePlace(caller, place);
  if (node.kind !== "directory") throw new CallError("ENOTDIR");
  if (node.entries().length > 0) throw new CallError("ENOTEMPTY");
  place.directory.remove(place.name);
}

function removeFile(files: FileServer, caller: Caller, place: Place): void {
  if (existing(place).kind === "directory") throw new CallError("EISDIR");
  files.requireWriteAccess(caller, place);
  place.directory.remove(place.name);
}

export function directoryCalls(files: FileServer): Handlers {
  return {
    getdents64(caller, [descriptor, address, room]): number {
      const file = caller.fileOf(descriptor, 0);
      if (!(file instanceof OpenNode)) throw new CallError("ENOTDIR");
      return list(caller, file, address, room);
    },

    mkdirat(caller, [base, path]): number {
      const place = files.find(caller, base, path);
      if (place.node) throw new CallError("EEXIST");
      files.requireWritablePlace(caller, place);
      place.directory.createDirectory(place.name);
      return 0;
    },

    unlinkat(caller, [base, path, flags]): number {
      if (flags & ~At.removeDirectory) throw new CallError("EINVAL");
      (flags ? removeDirectory : removeFile)(files, caller, files.find(caller, base, path));
      return 0;
    },

    chdir(caller, [path]): number {
      const place = files.find(caller, At.currentDirectory, path);
      const node = existing(place);
      if (node.kind !== "directory") throw new CallError("ENOTDIR");
      caller.changeDirectory(new OpenNode(files.core, node, place.path));
      return 0;
    },

    getcwd(caller, [address, room]): number {
      const path = encodeText(`/${namesLeadingTo(directoryOf(caller.directory)).join("/")}\0`);
      if (path.length > room) throw new CallError("ERANGE");
      caller.copyOut(address, path);
      return path.length;
    },
  };
}
