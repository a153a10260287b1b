// gdb's breakpoints and watchpoints, kept as the debugger's.

import type { Breakpoint, Watchpoint } from "../debugger/breakpoints.ts";
import { numberOf, Reply, type Rule } from "./packets.ts";
import type { Target } from "./target.ts";

const MOST_POINTS = 1024;
/** By the type in a `Z` packet. Types 0 and 1 are breakpoints. */
const WATCHES: Readonly<Record<string, Watchpoint["on"] | undefined>> = { 2: "write", 3: "read", 4: "access" };

export class Points {
  private readonly wanted = new Map<string, Breakpoint | Watchpoint>();

  constructor(private readonly target: Target) {}

  get rules(): Rule[] {
    return [[/^([Zz])([0-4]),([\da-f]{1,8}),([\da-f]{1,8})$/, (...fields) => this.change(fields)]];
  }

  arm(): void {
    this.disarm();
    const { breakpoints, watchpoints } = this.target.debug.points;
    for (const point of this.wanted.values()) {
      if ("where" in point) breakpoints.add(point);
      else watchpoints.add(point);
    }
  }

  disarm(): void {
    this.target.debug.points.breakpoints.clear();
    this.target.debug.points.watchpoints.clear();
  }

  /** The protocol lets a packet come twice, so doing either again changes nothing. */
  private change([letter, type, address, length]: string[]): string {
    const key = [type, address, length].join();
    const { pid } = this.target;
    const on = WATCHES[type];
    if (letter === "z") this.wanted.delete(key);
    else if (this.wanted.size >= MOST_POINTS) return Reply.refused;
    else if (on) this.wanted.set(key, { pid, on, address: numberOf(address), length: numberOf(length) });
    else this.wanted.set(key, { pid, where: `0x${address}` });
    return Reply.ok;
  }
}
