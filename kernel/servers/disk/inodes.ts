// The inode table. An inode is all that there is to a file, except for its names. It takes 32 words:
//
//   | kind | links | size | parent | attributes | 12 direct blocks | indirect | doubly indirect | unused |
//     0      1       2      3        4            5                  17         18

import { CallError } from "../../abi/errors.ts";
import type { Journal } from "./journal.ts";
import { INODE_SIZE, INODES_PER_BLOCK, StateWord, setWord, WORD_SIZE, wordAt } from "./layout.ts";

export const Kind = { free: 0, file: 1, directory: 2, attributes: 3 } as const;
/** Inodes count from 1, so that 0 can mean none. */
export const ROOT_INODE = 1;
export const DIRECT_BLOCKS = 12;
const POINTERS = DIRECT_BLOCKS + 2;
const FIELDS = 5;

export interface Inode {
  readonly number: number;
  kind: number;
  /** How many names it has. With none it is an orphan, which lives until it is closed or the disk is next mounted. */
  links: number;
  size: number;
  /** Of a directory: the inode of the one that holds it. */
  parent: number;
  /** The inode whose contents are this one's attributes, or 0. */
  attributes: number;
  readonly pointers: number[];
}

export class InodeTable {
  private readonly freeNumbers: number[] = [];

  constructor(private readonly journal: Journal) {}

  get highest(): number {
    return wordAt(this.journal.read(this.journal.layout.state), StateWord.highestInode);
  }

  get used(): number {
    return this.highest - this.freeNumbers.length;
  }

  /** Every inode that is in use. */
  all(): Inode[] {
    const inodes = Array.from({ length: this.highest }, (_, index) => this.load(index + 1));
    return inodes.filter(({ kind }) => kind !== Kind.free);
  }

  /** There is no bitmap of inodes: the free ones are found when the disk is mounted. */
  findFree(): void {
    for (let number = this.highest; number > 0; number--) {
      if (this.load(number).kind === Kind.free) this.freeNumbers.push(number);
    }
  }

  /** The number that `allocate` will give next. */
  nextNumber(): number {
    const number = this.freeNumbers.at(-1) ?? this.highest + 1;
    if (number > this.journal.layout.inodes) throw new CallError("ENOSPC", "the disk has no free inode");
    return number;
  }

  allocate(kind: number, links: number, parent: number = 0): Inode {
    const number = this.nextNumber();
    if (this.freeNumbers.pop() === undefined) {
      setWord(this.journal.change(this.journal.layout.state), StateWord.highestInode, number);
    }
    const inode = { number, kind, links, size: 0, parent, attributes: 0, pointers: new Array(POINTERS).fill(0) };
    this.save(inode);
    return inode;
  }

  /** Its blocks must have been freed. */
  free(inode: Inode): void {
    this.save(Object.assign(inode, { kind: Kind.free, links: 0, parent: 0, attributes: 0 }));
    this.freeNumbers.push(inode.number);
  }

  load(number: number): Inode {
    const { block, first } = this.placeOf(number);
    const bytes = this.journal.read(block);
    const words: number[] = [];
    for (let index = 0; index < FIELDS + POINTERS; index++) words.push(wordAt(bytes, first + index));
    const [kind, links, size, parent, attributes] = words;
    return { number, kind, links, size, parent, attributes, pointers: words.slice(FIELDS) };
  }

  save({ number, kind, links, size, parent, attributes, pointers }: Inode): void {
    const { block, first } = this.placeOf(number);
    const bytes = this.journal.change(block);
    const words = [kind, links, size, parent, attributes].concat(pointers);
    for (let index = 0; index < words.length; index++) setWord(bytes, first + index, words[index]);
  }

  private placeOf(number: number): { block: number; first: number } {
    return {
      block: this.journal.layout.inodeStart + Math.floor((number - 1) / INODES_PER_BLOCK),
      first: (((number - 1) % INODES_PER_BLOCK) * INODE_SIZE) / WORD_SIZE,
    };
  }
}
