// What a program can do wrong, as the core finds it. It becomes a signal, and kernel/reports/ puts it into words.

import type { Access } from "../../machine/memory/access.ts";
import { Signal, SignalCode, type SignalInfo } from "../abi/signals.ts";
import type { Grant } from "../temporal/monitor.ts";
import type { Region } from "./memory/regions.ts";

interface BadAccess {
  readonly access: Access["name"];
  readonly address: number;
}

export type Fault =
  | ({ readonly kind: "expired"; readonly grant: Grant } & BadAccess)
  | ({ readonly kind: "unmapped" } & BadAccess)
  | ({ readonly kind: "forbidden" | "past the end"; readonly region: Region } & BadAccess)
  | { readonly kind: "misaligned"; readonly address: number }
  | { readonly kind: "illegal"; readonly word: number }
  | { readonly kind: "breakpoint" | "bad signal frame" }
  | { readonly kind: "out of memory"; readonly of: string }
  /** A server gave up on the program. */
  | { readonly kind: "aborted"; readonly reason: string };

const SIGNALS: Readonly<Record<Fault["kind"], readonly [signal: number, code: number]>> = {
  expired: [Signal.SIGSEGV, SignalCode.expired],
  unmapped: [Signal.SIGSEGV, SignalCode.unmapped],
  forbidden: [Signal.SIGSEGV, SignalCode.forbidden],
  "bad signal frame": [Signal.SIGSEGV, SignalCode.kernel],
  "past the end": [Signal.SIGBUS, SignalCode.noSuchAddress],
  misaligned: [Signal.SIGBUS, SignalCode.misaligned],
  illegal: [Signal.SIGILL, SignalCode.illegalOpcode],
  breakpoint: [Signal.SIGTRAP, SignalCode.breakpoint],
  "out of memory": [Signal.SIGKILL, SignalCode.kernel],
  aborted: [Signal.SIGABRT, SignalCode.kernel],
};

export function signalFor(fault: Fault, pc: number): SignalInfo {
  const [signal, code] = SIGNALS[fault.kind];
  return { signal, code, source: "address" in fault ? fault.address : pc };
}
