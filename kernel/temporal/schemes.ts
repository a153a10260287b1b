// The paper's three schemes (its Table 3): who evaluates phi, who computes the expiry, and what a page then carries.

import { Scheme } from "../../machine/tiac.ts";
import type { AccessGraph } from "./phi.ts";

export type SchemeName = "1" | "2" | "3" | "3x";

export const SCHEMES: readonly SchemeName[] = ["1", "2", "3", "3x"];

export interface Division {
  /** What `sscheme` is set to. */
  readonly setting: number;
  readonly decides: "kernel" | "module";
  /** Under scheme 2 a page needs no expiry, but a descriptor has no page, and so still does. */
  readonly computesExpiry: "kernel" | "module";
  readonly pagesCarry: "ex" | "graph";
}

// biome-ignore format: a row for each scheme
export const DIVISIONS: Readonly<Record<SchemeName, Division>> = {
  "1":  { setting: Scheme.expiry,           decides: "kernel", computesExpiry: "kernel", pagesCarry: "ex" },
  "2":  { setting: Scheme.graph,            decides: "module", computesExpiry: "kernel", pagesCarry: "graph" },
  "3":  { setting: Scheme.hybrid,           decides: "module", computesExpiry: "kernel", pagesCarry: "ex" },
  "3x": { setting: Scheme.hybridWithExpiry, decides: "module", computesExpiry: "module", pagesCarry: "ex" },
};

/** The TIAC module, as the kernel reaches it by privileged instructions. */
export interface TiacModule {
  /** Whether phi holds for the `ticks` that begin now. */
  allows(graph: AccessGraph, ticks: number): boolean;
  expiry(graph: AccessGraph): number;
}
