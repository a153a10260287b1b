// What a program can do wrong, as the core finds it. kernel/reports/ puts it into words.

import type { Access } from "../../machine/memory/access.ts";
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
  | { readonly kind: "breakpoint" }
  | { readonly kind: "out of memory"; readonly of: string }
  /** A server gave up on the program. */
  | { readonly kind: "aborted"; readonly reason: string };
