// Memory objects: the pages of a file, or of shared anonymous memory, that all mappings of it have in common.

import { PAGE_SIZE } from "../../abi/addresses.ts";
import { alignDown } from "../../abi/layout.ts";
import type { OpenFile } from "../../server.ts";
import type { OpenFiles } from "../descriptors.ts";
import type { Page, PhysicalMemory } from "./pages.ts";

export class MemoryObject {
  /** By their offset in the object. */
  readonly pages: Map<number, Page> = new Map();
  /** How many regions map it. */
  holders = 0;

  constructor(readonly file?: OpenFile) {}
}

export class MemoryObjects {
  /** Those that a file can be mapped from, by the file's id, so that all its mappings see the same pages. */
  private readonly byFile: Map<string, MemoryObject> = new Map();

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly openFiles: OpenFiles,
  ) {}

  /** The one object for a file. The caller goes on to map it. */
  of(file: OpenFile): MemoryObject {
    const object = this.byFile.get(file.object.id) ?? new MemoryObject(file);
    this.byFile.set(file.object.id, object);
    return object;
  }

  hold(object: MemoryObject): void {
    if (object.holders++ === 0 && object.file) this.openFiles.hold(object.file);
  }

  release(object: MemoryObject): void {
    if (--object.holders > 0) return;
    for (const [offset, page] of object.pages) {
      this.clean(object, offset, page);
      this.memory.release(page);
    }
    if (!object.file) return;
    if (this.byFile.get(object.file.object.id) === object) this.byFile.delete(object.file.object.id);
    this.openFiles.release(object.file);
  }

  /** The page at `offset`, brought in if need be. There is none past the end of a file. */
  page(object: MemoryObject, offset: number): Page | undefined {
    let page = object.pages.get(offset);
    if (!page) {
      const bytes = this.contents(object, offset);
      if (!bytes) return undefined;
      page = this.memory.newPage(bytes);
      object.pages.set(offset, page);
    }
    return page;
  }

  /** What that page holds, without bringing it in. */
  contents({ pages, file }: MemoryObject, offset: number): Uint8Array | undefined {
    const page = pages.get(offset);
    if (page) return this.memory.contents(page);
    return file ? file.pager?.readPage(offset) : new Uint8Array();
  }

  flush(id: string, start: number, end: number): void {
    this.eachPage(id, start, end, (object, offset, page) => this.clean(object, offset, page));
  }

  discard(id: string, start: number, end: number): void {
    this.eachPage(id, start, end, (object, offset, page) => {
      object.pages.delete(offset);
      this.memory.release(page);
    });
  }

  /** Writes a page back. It is unmapped too, so that the next store to it faults and marks it dirty again. */
  private clean(object: MemoryObject, offset: number, page: Page): void {
    if (!page.dirty || !object.file) return;
    page.dirty = false;
    page.unmapEverywhere();
    object.file.pager?.writePage(offset, this.memory.contents(page));
  }

  private eachPage(
    id: string,
    start: number,
    end: number,
    visit: (object: MemoryObject, offset: number, page: Page) => void,
  ): void {
    const object = this.byFile.get(id);
    if (!object) return;
    for (const [offset, page] of entriesWithin(object.pages, alignDown(start, PAGE_SIZE), end)) {
      visit(object, offset, page);
    }
  }
}

/** The pages from `start` up to `end`, found by going through the range or the map, whichever is shorter. */
export function entriesWithin(pages: Map<number, Page>, start: number, end: number): [number, Page][] {
  if (pages.size * PAGE_SIZE < end - start) return [...pages].filter(([key]) => key >= start && key < end);
  const found: [number, Page][] = [];
  for (let key = start; key < end; key += PAGE_SIZE) {
    const page = pages.get(key);
    if (page) found.push([key, page]);
  }
  return found;
}
