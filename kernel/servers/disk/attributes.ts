// An inode's attributes: bytes that mean nothing to the file system, kept as the contents of a second, nameless inode.

import { CallError } from "../../abi/errors.ts";
import type { Contents } from "./contents.ts";
import { type Inode, Kind } from "./inodes.ts";
import { blocksFor } from "./layout.ts";

/** So many blocks can be overwritten in one step, which works on a full disk too. */
const IN_PLACE_BLOCKS = 8;

export function readAttributes(contents: Contents, owner: Inode): Uint8Array {
  if (owner.attributes === 0) return new Uint8Array();
  const holder = contents.inodes.load(owner.attributes);
  return contents.read(holder, 0, holder.size);
}

/** After a power cut or an error, the owner has either the old attributes or the new. */
export function writeAttributes(contents: Contents, owner: Inode, bytes: Uint8Array): void {
  const { inodes, journal } = contents;
  const old = owner.attributes === 0 ? undefined : inodes.load(owner.attributes);
  if (old && bytes.length > 0 && blocksFor(bytes.length) <= Math.min(blocksFor(old.size), IN_PLACE_BLOCKS)) {
    journal.beginStep();
    contents.resize(old, bytes.length);
    for (let done = 0; done < bytes.length; ) done += contents.writeInBlock(old, done, bytes.subarray(done));
    return;
  }
  const fresh = bytes.length === 0 ? undefined : buildOrphan(contents, bytes);
  if (!old && !fresh) return;
  journal.beginStep();
  if (fresh) inodes.save({ ...fresh, links: 1 });
  owner.attributes = fresh?.number ?? 0;
  inodes.save(owner);
  if (old) contents.destroy(old);
}

/** This takes many steps. If the power fails between them, the next mount frees the orphan. */
function buildOrphan(contents: Contents, bytes: Uint8Array): Inode {
  contents.bitmap.require(blocksFor(bytes.length));
  contents.journal.beginStep();
  const orphan = contents.inodes.allocate(Kind.attributes, 0);
  if (contents.write(orphan, 0, bytes) === bytes.length) return orphan;
  contents.journal.beginStep();
  contents.destroy(orphan);
  throw new CallError("ENOSPC");
}
