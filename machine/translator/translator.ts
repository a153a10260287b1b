// The translator: an engine that interprets code until it is hot, and then runs it as JavaScript. Whatever is not the
// plain case (a TLB miss, a fault, a device, the last instructions of a budget) it hands to the interpreter, one
// instruction at a time. So there is one definition of each trap and each count, and a guest cannot tell the two apart.

import type { Engine, Hart } from "../hart.ts";
import { sizeOf } from "../isa/encoding.ts";
import { FETCH } from "../memory/access.ts";
import type { Bus } from "../memory/bus.ts";
import { PAGE_BITS, PAGE_SIZE } from "../memory/sv32.ts";
import { CodeCache, type CodePage } from "./code-cache.ts";
import { CHECK_SHIFT, FastPaths } from "./fast-paths.ts";
import { State } from "./source.ts";

/** How often a place is jumped to before it is translated. Translating takes about as long as that. */
const HOT = 1000;
const HEAT_SLOTS = 8192;
const FETCH_SLOTS = 64;
/** So that neither half of the counts can overflow. */
const LONGEST_BUDGET = 2 ** CHECK_SHIFT - 1;
const NO_STOPS: ReadonlySet<number> = new Set();

/** A page that the MMU lets the hart fetch from, as things stand. */
interface Fetchable {
  readonly page: number;
  readonly frame: number;
  readonly tc: boolean;
  readonly code?: CodePage;
}

export class Translator implements Engine {
  /** How many instructions translated code has done. */
  executed = 0;
  readonly cache: CodeCache;
  private readonly fast: FastPaths;
  private readonly state = new Int32Array(32);
  private readonly heat = new Uint16Array(HEAT_SLOTS);
  private readonly fetchable: (Fetchable | undefined)[] = new Array(FETCH_SLOTS).fill(undefined);
  /** A debugger's breakpoints, before which translations end. */
  private stops = NO_STOPS;

  constructor(
    private readonly hart: Hart,
    bus: Bus,
    private readonly hot: number = HOT,
  ) {
    this.fast = new FastPaths(hart, bus);
    this.cache = new CodeCache(hart, bus, this.fast, this.state);
    hart.mmu.dataTlb.onChange = (page) => (page === undefined ? this.fast.forgetAll() : this.fast.forget(page));
    hart.mmu.instructionTlb.onChange = () => this.fetchable.fill(undefined);
    bus.onWatchedWrite = (frame, start, end) =>
      this.cache.invalidate(frame, start, end) && this.fetchable.fill(undefined);
  }

  run(): void {
    const { hart } = this;
    if (this.fast.isStale()) this.forgetPaths();
    if (hart.trigger) this.honour(hart.trigger.addresses);
    // A watchpoint must see every instruction.
    while (hart.trigger?.condition && hart.budget > 0) hart.step();
    while (hart.budget > 0) {
      const isHandedOver = this.runTranslated();
      if (hart.budget <= 0) return;
      if (isHandedOver) {
        hart.step();
        this.fast.fill(this.state[State.address] >>> 0);
      } else this.interpretBlock();
    }
  }

  forget(): void {
    this.cache.dropAll();
    this.forgetPaths();
  }

  /** Goes from translation to translation. Gives whether the last one left the next instruction to the interpreter. */
  private runTranslated(): boolean {
    const { hart, state } = this;
    let pc = hart.pc | 0;
    let current = this.fetchableAt(pc);
    if (!current?.code?.translations[(pc >> 1) & 0x7ff]) return false;

    const budget = Math.min(hart.budget, LONGEST_BUDGET);
    let fetchChecks = 0;
    state[State.budget] = budget;
    state[State.counts] = 0;
    while (current?.code) {
      const { page, tc }: Fetchable = current;
      const { code } = current;
      const before = state[State.budget];
      let translation = code.translations[(pc >> 1) & 0x7ff];
      while (translation !== undefined) {
        pc = translation();
        translation = pc & 1 || pc >>> PAGE_BITS !== page ? undefined : code.translations[(pc >> 1) & 0x7ff];
      }
      if (tc) fetchChecks += before - state[State.budget];
      current = pc & 1 || pc >>> PAGE_BITS === page ? undefined : this.fetchableAt(pc);
    }
    hart.pc = (pc & ~1) >>> 0;
    this.account(budget - state[State.budget], fetchChecks);
    return (pc & 1) === 1;
  }

  /** Counts what the interpreter would have counted. */
  private account(executed: number, fetchChecks: number): void {
    const { hart } = this;
    const { mmu } = hart;
    const counts = this.state[State.counts];
    this.executed += executed;
    hart.counters.retired += executed;
    hart.budget -= executed;
    if (mmu.isTranslating(true)) mmu.instructionTlb.hits += executed;
    if (mmu.isTranslating(false)) mmu.dataTlb.hits += counts & LONGEST_BUDGET;
    mmu.accessChecks += fetchChecks + (counts >>> CHECK_SHIFT);
    if (executed > 0) hart.checkTrigger();
  }

  /** Interprets up to the next jump, and translates the place where it began once that is hot. */
  private interpretBlock(): void {
    const { hart, heat } = this;
    const slot = (hart.pc >>> 1) % HEAT_SLOTS;
    if (++heat[slot] >= this.hot) {
      heat[slot] = 0;
      if (this.translate(hart.pc)) return;
    }
    for (let pc = hart.pc; hart.budget > 0 && hart.pc === pc; pc += sizeOf(hart.word)) hart.step();
  }

  private translate(pc: number): boolean {
    const found = this.fetchableAt(pc);
    if (!found) return false;
    this.cache.translate(found.frame, pc, this.stops);
    // The frame may have had a fast path for stores.
    this.forgetPaths();
    return this.fetchableAt(pc)?.code?.translations[(pc >> 1) & 0x7ff] !== undefined;
  }

  private fetchableAt(pc: number): Fetchable | undefined {
    const page = pc >>> PAGE_BITS;
    const known = this.fetchable[page % FETCH_SLOTS];
    if (known?.page === page) return known;
    const found = this.hart.mmu.preview(pc >>> 0, FETCH);
    if (!found) return undefined;
    const { frame, tc } = found;
    this.fast.holdsTimed ||= tc;
    this.fetchable[page % FETCH_SLOTS] = { page, frame, tc, code: this.cache.find(frame, page * PAGE_SIZE) };
    return this.fetchable[page % FETCH_SLOTS];
  }

  /** A breakpoint that has gone only costs a little time, so the stops grow until a new one makes a fresh start. */
  private honour(breakpoints: ReadonlySet<number>): void {
    if ([...breakpoints].every((address) => this.stops.has(address))) return;
    this.stops = new Set([...breakpoints, ...[...this.stops].slice(0, FETCH_SLOTS)]);
    this.forget();
  }

  private forgetPaths(): void {
    this.fast.forgetAll();
    this.fetchable.fill(undefined);
  }
}
