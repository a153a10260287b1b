// The translations that exist, by the frame that they were made from. They last until that code is written to.

import type { Hart } from "../hart.ts";
import { type Decoded, decode, sizeOf } from "../isa/encoding.ts";
import type { Bus } from "../memory/bus.ts";
import { PAGE_SIZE } from "../memory/sv32.ts";
import { highWord, TRANSLATED } from "./expressions.ts";
import type { FastPaths } from "./fast-paths.ts";
import { findRegion } from "./region.ts";
import { sourceOf } from "./source.ts";

/** Runs from its entry, and gives the next pc. */
export type Translation = () => number;

/** Past either of these, the cache is emptied. */
const MOST = { pages: 512, characters: 8 * 1024 * 1024 } as const;

/** A frame of code as it runs at one virtual address, which its translations have built in. */
export class CodePage {
  /** By their entry's offset, in halfwords. */
  readonly translations: (Translation | undefined)[] = new Array(PAGE_SIZE / 2).fill(undefined);
  /** The offsets within which they have read the code. */
  start: number = PAGE_SIZE;
  end = 0;

  constructor(
    readonly frame: number,
    readonly address: number,
  ) {}
}

export class CodeCache {
  readonly byFrame: Map<number, CodePage[]> = new Map();
  /** Code that comes back after an exec or a trip to swap gets the function that the host has already optimized. */
  readonly bySource: Map<string, Translation> = new Map();
  private characters = 0;
  private pages = 0;
  private readonly scope: Readonly<Record<string, unknown>>;

  constructor(
    hart: Hart,
    private readonly bus: Bus,
    { loads, stores }: FastPaths,
    state: Int32Array,
  ) {
    const { buffer } = bus.ram;
    const views = {
      int8: new Int8Array(buffer),
      uint8: bus.ram,
      int16: new Int16Array(buffer),
      uint16: new Uint16Array(buffer),
      int32: new Int32Array(buffer),
    };
    this.scope = { x: hart.x, state, loads, stores, ...views, imul: Math.imul, highWord };
  }

  find(frame: number, address: number): CodePage | undefined {
    return this.byFrame.get(frame)?.find((page) => page.address === address);
  }

  /** Translates the region at `pc`, but for the instructions at `stops`. */
  translate(frame: number, pc: number, stops: ReadonlySet<number>): void {
    if (this.pages >= MOST.pages || this.characters >= MOST.characters) this.empty();
    const address = pc - (pc % PAGE_SIZE);
    const page = this.find(frame, address) ?? this.add(new CodePage(frame, address));
    const blocks = findRegion(pc, (at) => (stops.has(at) ? undefined : this.read(page, at - address)));
    if (blocks.size > 0) page.translations[(pc - address) / 2] = this.compile(sourceOf(pc, blocks));
  }

  /** Bytes of a frame have been written. Gives whether that was the end of its translations. */
  invalidate(frame: number, start: number, end: number): boolean {
    const pages = this.byFrame.get(frame) ?? [];
    if (!pages.some((page) => (start < page.end && end > page.start) || end - start === PAGE_SIZE)) return false;
    this.drop(frame);
    return true;
  }

  dropAll(): void {
    for (const frame of this.byFrame.keys()) this.drop(frame);
  }

  private empty(): void {
    this.dropAll();
    this.bySource.clear();
    this.characters = 0;
  }

  private add(page: CodePage): CodePage {
    this.byFrame.set(page.frame, [...(this.byFrame.get(page.frame) ?? []), page]);
    this.bus.watch(page.frame, true);
    this.pages++;
    return page;
  }

  private drop(frame: number): void {
    this.pages -= this.byFrame.get(frame)?.length ?? 0;
    this.byFrame.delete(frame);
    this.bus.watch(frame, false);
  }

  private read(page: CodePage, offset: number): Decoded | undefined {
    if (offset < 0 || offset >= PAGE_SIZE) return undefined;
    const size = sizeOf(this.bus.read(page.frame + offset, 2));
    const decoded = offset + size <= PAGE_SIZE ? decode(this.bus.read(page.frame + offset, size)) : undefined;
    if (!decoded || !TRANSLATED.has(decoded.instruction.name)) return undefined;
    page.start = Math.min(page.start, offset);
    page.end = Math.max(page.end, offset + size);
    return decoded;
  }

  private compile(source: string): Translation {
    let translation = this.bySource.get(source);
    if (!translation) {
      const wrapped = `"use strict"; const { ${Object.keys(this.scope)} } = scope; return (function region() {\n${source}\n});`;
      translation = new Function("scope", wrapped)(this.scope) as Translation;
      this.bySource.set(source, translation);
      this.characters += source.length;
    }
    return translation;
  }
}
