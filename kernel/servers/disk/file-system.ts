// The file system on the block device: formatting, checking and mounting. Its layers, from the bottom up:
//
//   layout.ts      where everything lies, and the superblock
//   cache.ts       recently used blocks
//   journal.ts     groups of writes that survive a power cut whole or not at all
//   bitmap.ts      free blocks
//   inodes.ts      files without names
//   block-map.ts   direct and indirect blocks
//   contents.ts    reading, writing and truncating; attributes.ts keeps a second row of bytes for each inode
//   directory.ts   names
//   nodes.ts       links, renaming and orphans; volume.ts holds the nodes of one disk
//   check.ts       what "consistent" means, with check-blocks.ts

import { BLOCK_SIZE, type BlockStore } from "../../../machine/devices/disk.ts";
import { Checker } from "./check.ts";
import { InodeTable, Kind, ROOT_INODE } from "./inodes.ts";
import { Journal } from "./journal.ts";
import { DiskError, JOURNAL_HEADER, layoutFor, SUPERBLOCK, superblockFor, superblockProblem } from "./layout.ts";
import { type DiskVolume, MountedDisk } from "./volume.ts";

export { DiskError, MAX_DISK_BLOCKS, MIN_DISK_BLOCKS } from "./layout.ts";
export type { DiskUsage, DiskVolume } from "./volume.ts";

/** 128 MiB. */
export const DEFAULT_DISK_BLOCKS = 32_768;

/** Writes only a few blocks. The superblock goes last, so a disk that is half formatted is no disk. */
export function formatDisk(store: BlockStore): void {
  const layout = layoutFor(store.blockCount);
  for (const block of [SUPERBLOCK, JOURNAL_HEADER]) {
    store.write(block, new Uint8Array(BLOCK_SIZE));
    store.flush();
  }
  const journal = new Journal(store, layout);
  for (let block = layout.state; block <= layout.inodeStart; block++) journal.clear(block);
  new InodeTable(journal).allocate(Kind.directory, 1, ROOT_INODE);
  journal.commit();
  store.write(SUPERBLOCK, superblockFor(layout.blocks));
  store.flush();
}

/** The problems that the disk would have after recovery. Writes nothing. A foreign or newer disk is a `DiskError`. */
export function checkDisk(store: BlockStore): string[] {
  const problem = superblockProblem(store);
  return problem ? [problem] : new Checker(new Journal(store, layoutFor(store.blockCount))).run();
}

/** Recovers a disk, unless it is refused. `destroyed` hears of each node that ceases to exist from then on. */
export function mountDisk(store: BlockStore, destroyed: (id: string) => void): DiskVolume {
  const [problem] = checkDisk(store);
  if (problem) throw new DiskError(`the disk is damaged: ${problem}`);
  return new MountedDisk(new Journal(store, layoutFor(store.blockCount)), destroyed);
}
