// The calls that open a file, and those that ask about one or move in one.

import { PAGE_SIZE } from "../../abi/addresses.ts";
import { CallError } from "../../abi/errors.ts";
import { At, Open, Seek } from "../../abi/flags.ts";
import { packWords, wide } from "../../abi/layout.ts";
import type { Caller, Handlers, OpenFile } from "../../server.ts";
import { Mode, type Modes } from "../../temporal/modes.ts";
import type { FileServer } from "./file-server.ts";
import type { FileNode } from "./node.ts";
import { OpenNode, truncateNode } from "./open-node.ts";
import { copyInPath, existing, type Place } from "./paths.ts";

/** By the low two bits of the flags. */
const MODES_OF_ACCESS: readonly (Modes | undefined)[] = [Mode.r, Mode.w, Mode.r | Mode.w];
const FILE_TYPES = { file: 0o10_0000, directory: 0o4_0000, stream: 0o2_0000 } as const;
const STATX_SIZE = 256;
/** The fields that `statx` fills in: type, mode, links, inode number, size and blocks. */
const STATX_MASK = 0x707;
const SECTOR_SIZE = 512;

/** The initial access phase begins here: `addDescriptor` has the reference monitor decide. */
function open(files: FileServer, caller: Caller, place: Place, flags: number): number {
  const modes = MODES_OF_ACCESS[flags & Open.accessMask];
  if (modes === undefined) throw new CallError("EINVAL");
  caller.reserveDescriptors(1);
  if (flags & Open.create && place.wantsDirectory) throw new CallError("EISDIR");
  if (flags & Open.create && flags & Open.exclusive && place.node) throw new CallError("EEXIST");
  if (flags & Open.create && !place.node) {
    if (flags & Open.directory) throw new CallError("EINVAL");
    files.requireWritablePlace(caller, place);
  }
  const node = flags & Open.create && !place.node ? place.directory.createFile(place.name) : existing(place);

  if (node.kind === "directory" && (modes & Mode.w || flags & (Open.create | Open.truncate))) {
    throw new CallError("EISDIR");
  }
  if (node.kind !== "directory" && flags & Open.directory) throw new CallError("ENOTDIR");
  if (modes & Mode.w && !files.isLabelled(place)) files.requireWritablePlace(caller, place);
  if (flags & Open.truncate && !(modes & Mode.w)) files.requireWriteAccess(caller, place);

  const file = new OpenNode(files.core, node, place.path, (flags & Open.append) !== 0);
  const descriptor = caller.addDescriptor(file, modes, (flags & Open.closeOnExec) !== 0);
  if (flags & Open.truncate && node.kind === "file") truncateNode(files.core, node, 0);
  return descriptor;
}

function seek(file: OpenFile, offset: number, whence: number): number {
  if (!(file instanceof OpenNode)) throw new CallError("ESPIPE");
  const origins: Record<number, number> = { [Seek.set]: 0, [Seek.current]: file.position, [Seek.end]: file.node.size };
  const position = origins[whence] + offset;
  if (!Number.isSafeInteger(position) || position < 0) throw new CallError("EINVAL");
  file.position = position;
  return position;
}

/** A `struct statx`. Files have no owner and no times here, and everyone may read and run one that has no label. */
function describe(node: FileNode | undefined): Uint8Array {
  const { number, size, links, kind } = node ?? { number: 0, size: 0, links: 1, kind: "stream" as const };
  const record = new Uint8Array(STATX_SIZE);
  const mode = FILE_TYPES[kind] | 0o755;
  const sectors = Math.ceil(size / SECTOR_SIZE);
  record.set(packWords([STATX_MASK, PAGE_SIZE, 0, 0, links, 0, 0, mode, ...[number, size, sectors].flatMap(wide)]));
  return record;
}

export function fileCalls(files: FileServer): Handlers {
  return {
    openat: (caller, [base, path, flags]) => open(files, caller, files.find(caller, base, path), flags),

    llseek(caller, [descriptor, high, low, result, whence]): number {
      const position = seek(caller.fileOf(descriptor, 0), (high | 0) * 2 ** 32 + low, whence);
      caller.copyOut(result, packWords(wide(position)));
      return 0;
    },

    statx(caller, [base, address, flags, , result]): number {
      const path = copyInPath(caller, address);
      if (path === "" && flags & At.emptyPath) {
        const file = (base | 0) === At.currentDirectory ? caller.directory : caller.fileOf(base, 0);
        caller.copyOut(result, describe(file instanceof OpenNode ? file.node : undefined));
      } else {
        caller.copyOut(result, describe(existing(files.follow(caller, base, path))));
      }
      return 0;
    },
  };
}
