// The three kinds of memory access, and the faults that each can end in.

import { Cause } from "../trap.ts";
import { Pte } from "./sv32.ts";

export interface Access {
  readonly name: "fetch" | "load" | "store";
  /** The right that a leaf must give. */
  readonly right: number;
  /** The bits that it sets in the leaf. */
  readonly marks: number;
  readonly accessFault: number;
  readonly pageFault: number;
  readonly expired: number;
}

export const FETCH: Access = {
  name: "fetch",
  right: Pte.execute,
  marks: Pte.accessed,
  accessFault: Cause.fetchAccessFault,
  pageFault: Cause.fetchPageFault,
  expired: Cause.fetchExpired,
};

export const LOAD: Access = {
  name: "load",
  right: Pte.read,
  marks: Pte.accessed,
  accessFault: Cause.loadAccessFault,
  pageFault: Cause.loadPageFault,
  expired: Cause.loadExpired,
};

export const STORE: Access = {
  name: "store",
  right: Pte.write,
  marks: Pte.accessed | Pte.dirty,
  accessFault: Cause.storeAccessFault,
  pageFault: Cause.storePageFault,
  expired: Cause.storeExpired,
};

export const ACCESSES: readonly Access[] = [FETCH, LOAD, STORE];
