// Looks at a disk without changing it, and mounts only one that has been found sound.

import { type BlockStore, MemoryStore } from "../../../machine/devices/disk.ts";
import {
  checkDisk,
  DEFAULT_DISK_BLOCKS,
  DiskError,
  type DiskVolume,
  formatDisk,
  mountDisk,
} from "../disk/file-system.ts";
import { labelsOn, subjectsOn } from "./stored-policy.ts";

/** Keeps what is written in memory, and leaves the store beneath it as it is. */
export class Overlay extends MemoryStore {
  constructor(private readonly beneath: BlockStore) {
    super(beneath.blockCount);
  }

  override read(block: number): Uint8Array {
    return this.blocks.has(block) ? super.read(block) : this.beneath.read(block);
  }
}

/** Mounts a disk in memory, since even recovering its journal would write. One that is not sound is a `DiskError`. */
export function viewOf(store: BlockStore): DiskVolume {
  const disk = mountDisk(new Overlay(store), () => {});
  subjectsOn(disk);
  labelsOn(disk);
  return disk;
}

/** What is wrong with the file system, or else with the policy on it. A foreign or newer disk is a `DiskError`. */
export function problemsOf(store: BlockStore): string[] {
  const problems = checkDisk(store);
  if (problems.length > 0) return problems;
  try {
    viewOf(store);
    return [];
  } catch (error) {
    if (error instanceof DiskError) return [error.message];
    throw error;
  }
}

export function mountSoundDisk(store: BlockStore, destroyed: (id: string) => void): DiskVolume {
  viewOf(store);
  return mountDisk(store, destroyed);
}

export function freshStore(): MemoryStore {
  const store = new MemoryStore(DEFAULT_DISK_BLOCKS);
  formatDisk(store);
  return store;
}
