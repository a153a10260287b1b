// An inode's contents as a row of bytes. The bytes of its last block that lie past its size are always zero, so a
// file that grows shows nothing old.

import { BLOCK_SIZE } from "../../../machine/devices/disk.ts";
import { CallError } from "../../abi/errors.ts";
import { Bitmap } from "./bitmap.ts";
import { BlockMap } from "./block-map.ts";
import { type Inode, InodeTable } from "./inodes.ts";
import type { Journal } from "./journal.ts";
import { blocksFor } from "./layout.ts";

/** The size is one word. */
export const MAX_FILE_SIZE = 0xffff_ffff;

export class Contents {
  readonly bitmap: Bitmap;
  readonly inodes: InodeTable;
  private readonly map: BlockMap;

  constructor(readonly journal: Journal) {
    this.bitmap = new Bitmap(journal);
    this.inodes = new InodeTable(journal);
    this.map = new BlockMap(journal, this.bitmap);
  }

  read(inode: Inode, offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, inode.size - offset)));
    for (let done = 0; done < bytes.length; ) {
      const within = (offset + done) % BLOCK_SIZE;
      const count = Math.min(BLOCK_SIZE - within, bytes.length - done);
      const block = this.map.find(inode, Math.floor((offset + done) / BLOCK_SIZE));
      if (block !== 0) bytes.set(this.journal.read(block).subarray(within, within + count), done);
      done += count;
    }
    return bytes;
  }

  /** Takes a step for each block, so it can be larger than the journal. Stops short when there is no more room. */
  write(inode: Inode, offset: number, bytes: Uint8Array): number {
    let done = 0;
    try {
      while (done < bytes.length) {
        this.journal.beginStep();
        done += this.writeInBlock(inode, offset + done, bytes.subarray(done));
      }
    } catch (error) {
      if (done === 0 || !(error instanceof CallError)) throw error;
    }
    return done;
  }

  /** Part of the caller's step: writes up to the end of one block, and says how many bytes that was. */
  writeInBlock(inode: Inode, offset: number, bytes: Uint8Array): number {
    if (offset >= MAX_FILE_SIZE) throw new CallError("EFBIG");
    const within = offset % BLOCK_SIZE;
    const count = Math.min(bytes.length, BLOCK_SIZE - within, MAX_FILE_SIZE - offset);
    const { used } = this.bitmap;
    const block = this.map.findOrAllocate(inode, Math.floor(offset / BLOCK_SIZE));
    this.journal.change(block).set(bytes.subarray(0, count), within);
    if (offset + count > inode.size || this.bitmap.used > used) {
      inode.size = Math.max(inode.size, offset + count);
      this.inodes.save(inode);
    }
    return count;
  }

  /** Part of the caller's step. Growing leaves a hole. */
  resize(inode: Inode, size: number): void {
    if (size > MAX_FILE_SIZE) throw new CallError("EFBIG");
    if (size < inode.size) {
      this.map.freeFrom(inode, blocksFor(size));
      const last = this.map.find(inode, Math.floor(size / BLOCK_SIZE));
      if (last !== 0) this.journal.change(last).fill(0, size % BLOCK_SIZE);
    }
    inode.size = size;
    this.inodes.save(inode);
  }

  /** Part of the caller's step: frees an inode, its blocks and its attributes. */
  destroy(inode: Inode): void {
    if (inode.attributes !== 0) this.destroy(this.inodes.load(inode.attributes));
    this.resize(inode, 0);
    this.inodes.free(inode);
  }
}
