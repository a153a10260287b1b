// Lab 8's checks: seeded scripts for the harness, which lets the MMU judge the student's tables.

import { type Check, type Lab, PAGE_SIZE, type Trial } from "timps";
import { Flag, FRAMES, MEGAPAGE, Script } from "./script.ts";

const Cause = { loadFault: 13, storeFault: 15, fetchExpired: 24, loadExpired: 25, storeExpired: 26 } as const;
const { R, W, X, untimed } = Flag;
const JR_A1 = 0x0005_8067;
const MAX_TABLES = 32;
const LAST_TICK = 0xffff_ffff;
const UNMAPPED = -1;

/** Two words, at addresses in different megapages: a low one, and one with its top bit set. */
interface Scene {
  readonly script: Script;
  readonly low: number;
  readonly high: number;
  readonly first: number;
  readonly second: number;
  readonly ticks: number;
}

function addressAbove(trial: Trial, base: number): number {
  return base + trial.random(128) * MEGAPAGE + trial.random(1000) * PAGE_SIZE + 4 * (1 + trial.random(1000));
}

function scripted(name: string, points: number, hint: string, write: (scene: Scene) => void): Check {
  const run = (trial: Trial): void => {
    const script = new Script(trial);
    const [low, high] = [addressAbove(trial, 0x2000_0000), addressAbove(trial, 0xd000_0000)];
    const [first, second] = [trial.random(2 ** 32), trial.random(2 ** 32)];
    write({ script, low, high, first, second, ticks: 2 + trial.random(3) });
    script.check();
  };
  return { name, points, hint, run };
}

function pageOf(address: number): number {
  return address - (address % PAGE_SIZE);
}

export default {
  checks: [
    scripted(
      "map_page builds tables that the MMU can walk",
      15,
      "An entry holds a page number at bit 10. One that points at a table has V alone. Allocate only if the root's entry is not valid.",
      ({ script, low, high, first, second }) => {
        script.map(low, R | W | untimed, first);
        script.map(high, R | untimed, second);
        script.map(low + PAGE_SIZE, R | untimed, second);
        script.step("load", low, high).prints("done", first, second);
        script.step("store", low, second + 1).prints("done", low, second + 1);
        script.step("load", low, low + PAGE_SIZE).prints("done", second + 1, second);
        script.step("store", high, first).prints("terminate", Cause.storeFault, high);
        script.step("tables").prints("tables", 2, MAX_TABLES - 2);
      },
    ),
    scripted(
      "translate walks pages and megapages",
      10,
      "Test V at both levels. An entry of the root with R, W or X is a megapage, whose offset has 22 bits.",
      ({ script, low, high, first }) => {
        const inMegapage = FRAMES + (low % MEGAPAGE);
        script.step("look_up", low).prints("translate", low, UNMAPPED);
        const physical = script.map(high, R, first);
        script.step("look_up", high).prints("translate", high, physical);
        script.step("look_up", high + PAGE_SIZE).prints("translate", high + PAGE_SIZE, UNMAPPED);
        script.step("look_up", inMegapage).prints("translate", inMegapage, inMegapage);
        script.step("tables").prints("tables", 1, MAX_TABLES - 1);
      },
    ),
    scripted(
      "a changed mapping leaves nothing stale",
      15,
      "The TLB keeps the old entry until sfence.vma, and the old ex lies 4096 bytes after the entry until you clear it.",
      ({ script, low, high, first, second, ticks }) => {
        for (const word of [first, second]) {
          script.map(low, R | untimed, word);
          script.step("load", low, low).prints("done", word, word);
        }
        script.step("unmap_page", pageOf(high)).step("unmap_page", pageOf(low));
        script.step("load", low, low).prints("terminate", Cause.loadFault, low);
        script.step("tables").prints("tables", 1, MAX_TABLES - 1);
        script.map(low, R, first);
        script.step("lease", low, 1, ticks);
        script.step("fields", low).prints("fields", script.start + ticks, 1);
        script.map(low, R, second);
        script.step("fields", low).prints("fields", 0, 1);
      },
    ),
    scripted(
      "lease covers just the pages of its range",
      15,
      "Go from the page of the first byte to that of the last. Set tc as well as ex, and look for a carry out of now + ticks.",
      ({ script, high, first, ticks }) => {
        const pages = [0, 1, 2, 3, 4].map((index) => pageOf(high) + index * PAGE_SIZE);
        for (const page of pages) script.map(page, R | untimed, first);
        script.step("lease", pages[1] + PAGE_SIZE - 4, PAGE_SIZE + 8, ticks).step("lease", pages[4] + 4, 0, ticks);
        for (const [index, page] of pages.entries()) {
          const isLeased = index >= 1 && index <= 3;
          script.step("fields", page).prints("fields", isLeased ? script.start + ticks : 0, Number(isLeased));
        }
        script.step("lease", pages[0], PAGE_SIZE, LAST_TICK);
        script.step("fields", pages[0]).prints("fields", LAST_TICK, 1);
        script.step("fields", pages[1]).prints("fields", script.start + ticks, 1);
      },
    ),
    scripted(
      "an expired page that is not renewed is unmapped",
      15,
      "Causes 24, 25 and 26 are expiries. If renewal gives 0, unmap the page of stval. Other causes go straight to terminate.",
      ({ script, low, high, first, ticks }) => {
        const accesses = [
          ["load", low, Cause.loadExpired],
          ["store", high, Cause.storeExpired],
          ["jump", low + PAGE_SIZE, Cause.fetchExpired],
        ] as const;
        for (const [, address] of accesses) {
          script.map(address, R | W | X, first);
          script.step("lease", address, 4, ticks);
        }
        script.map(high + PAGE_SIZE, R | untimed, first);
        script.step("store", high + PAGE_SIZE).prints("terminate", Cause.storeFault, high + PAGE_SIZE);
        script.step("wait_until", script.start + ticks - 1);
        script.step("load", low, high + PAGE_SIZE).prints("done", first, first);
        script.step("wait_until", script.start + ticks);
        for (const [access, address, cause] of accesses) {
          script.step(access, address, address).prints("renewal", cause, address).prints("terminate", cause, address);
          script.step("load", address, address).prints("terminate", Cause.loadFault, address);
        }
      },
    ),
    scripted(
      "a renewed access is tried again, with every register intact",
      20,
      "Swap sp with sscratch, and save all that a call may change. Leave sepc alone: the access has not been done.",
      ({ script, low, high, first, second, ticks }) => {
        script.map(low, R | W, first);
        script.map(high, X, JR_A1);
        script.step("allow", 3, ticks);
        script.step("load", low, low).prints("renewal", Cause.loadExpired, low).prints("done", first, first);
        script.step("fields", low).prints("fields", script.start + ticks, 1);
        script.step("wait_until", script.start + ticks);
        script.step("store", low, second).prints("renewal", Cause.storeExpired, low).prints("done", low, second);
        script.step("load", low, low).prints("done", second, second);
        script.step("jump", high).prints("renewal", Cause.fetchExpired, high).prints("done", high, 0);
      },
    ),
    scripted(
      "the handler is ready for the next trap",
      10,
      "Renew only the page that expired. Before sret, sscratch must hold the top of the stack again.",
      ({ script, low, first, second, ticks }) => {
        const next = low + PAGE_SIZE;
        script.map(low, R, first);
        script.map(next, R, second);
        script.step("allow", 5, ticks).step("load", low, next);
        script.prints("renewal", Cause.loadExpired, low).prints("renewal", Cause.loadExpired, next);
        script.prints("done", first, second);
        script.step("scratch").prints("scratch", 0, 0);
        // A word that lies in both pages needs a renewal for each.
        const edge = pageOf(next);
        script.step("wait_until", script.start + ticks).step("load", edge - 2, low);
        script.prints("renewal", Cause.loadExpired, edge - 2).prints("renewal", Cause.loadExpired, edge);
        script.prints("done", 0, first);
        script.step("wait_until", script.start + 2 * ticks).step("load", next, low);
        script.prints("renewal", Cause.loadExpired, next).prints("renewal", Cause.loadExpired, low);
        script.prints("terminate", Cause.loadExpired, low);
      },
    ),
  ],
} satisfies Lab;
