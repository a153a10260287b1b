// A disk that records what is done to it, and so can say what any power cut would have left.
// The grader uses its own copy of this file.

import { BLOCK_SIZE, type BlockStore } from "timps";
import { DATA_BLOCKS, LOG_BLOCKS } from "./layout.ts";

export type Image = readonly Uint8Array[];
export type Operation = { readonly block: number; readonly bytes: Uint8Array } | "flush";

/** The power fails after this many operations. `lost` numbers, from 1, the unflushed writes that never arrive. */
export interface Cut {
  readonly after: number;
  readonly lost: readonly number[];
}

export interface Log {
  recover(): void;
  write(block: number, bytes: Uint8Array): void;
  commit(): void;
}

export type LogClass = new (disk: BlockStore) => Log;

const MOST_OPERATIONS = 400;

/** Each version of each block has contents of its own. */
export function contents(block: number, version: number): Uint8Array {
  return new Uint8Array(BLOCK_SIZE).fill(version + 1).fill(block, 0, 1);
}

export function newImage(): Image {
  return Array.from({ length: DATA_BLOCKS + LOG_BLOCKS }, (_, block) =>
    block < DATA_BLOCKS ? contents(block, 0) : new Uint8Array(BLOCK_SIZE),
  );
}

export class RecordingDisk implements BlockStore {
  readonly blockCount: number;
  readonly operations: Operation[] = [];
  /** What reads see, flushed or not. */
  readonly current: Uint8Array[];

  constructor(readonly initial: Image) {
    this.blockCount = initial.length;
    this.current = [...initial];
  }

  read(block: number): Uint8Array {
    this.checkNumber(block);
    return this.current[block].slice();
  }

  write(block: number, bytes: Uint8Array): void {
    this.checkNumber(block);
    if (bytes.length !== BLOCK_SIZE) throw new Error(`a block has ${BLOCK_SIZE} bytes, not ${bytes.length}`);
    this.current[block] = new Uint8Array(bytes);
    this.record({ block, bytes: this.current[block] });
  }

  flush(): void {
    this.record("flush");
  }

  /** The numbers of the writes that a cut after so many operations may lose. */
  unflushed(after: number): number[] {
    const flushed = this.operations.slice(0, after).lastIndexOf("flush") + 1;
    return Array.from({ length: after - flushed }, (_, index) => flushed + index + 1);
  }

  imageAt({ after, lost }: Cut): Image {
    if (after > this.operations.length) throw new Error(`there are only ${this.operations.length} operations`);
    const unflushed = this.unflushed(after);
    if (lost.some((number) => !unflushed.includes(number))) throw new Error(`only [${unflushed}] can be lost`);
    const image = [...this.initial];
    for (const [index, operation] of this.operations.slice(0, after).entries()) {
      if (operation !== "flush" && !lost.includes(index + 1)) image[operation.block] = operation.bytes;
    }
    return image;
  }

  private checkNumber(block: number): void {
    if (!Number.isInteger(block) || !this.current[block]) throw new Error(`the disk has no block ${block}`);
  }

  private record(operation: Operation): void {
    if (this.operations.push(operation) > MOST_OPERATIONS) throw new Error(`over ${MOST_OPERATIONS} disk operations`);
  }
}

export interface Life {
  readonly disk: RecordingDisk;
  /** The disk as it read at the start, and as it ought to after each transaction. */
  readonly states: Image[];
  /** How many operations had been done when recovery returned, and then when each commit did. */
  readonly returns: number[];
}

/** One boot: recovery, then the transactions, each a list of blocks. The nth write of a boot writes version n. */
export function live(Log: LogClass, image: Image, transactions: readonly (readonly number[])[] = []): Life {
  const disk = new RecordingDisk(image);
  const log = new Log(disk);
  log.recover();
  const life: Life = { disk, states: [[...disk.current]], returns: [disk.operations.length] };
  const state = [...disk.current];
  let version = 0;
  for (const blocks of transactions) {
    for (const block of blocks) {
      state[block] = contents(block, ++version);
      log.write(block, state[block].slice());
      if (!isSame(disk.current[block], state[block])) throw new Error(`write returned before block ${block} changed`);
    }
    log.commit();
    life.states.push([...state]);
    life.returns.push(disk.operations.length);
  }
  return life;
}

export function isSame(one: Uint8Array, other: Uint8Array): boolean {
  if (one === other) return true;
  for (let index = 0; index < BLOCK_SIZE; index++) if (one[index] !== other[index]) return false;
  return true;
}

/** The version that each data block holds, or `?` if it holds none of its own. */
export function versionsIn(image: Image): string {
  return image
    .slice(0, DATA_BLOCKS)
    .map((bytes, block) => (isSame(bytes, contents(block, bytes[1] - 1)) && bytes[1] > 0 ? bytes[1] - 1 : "?"))
    .join(" ");
}
