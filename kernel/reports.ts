// The report that a user reads when a fault ends a program.

import type { Fault } from "./core/fault.ts";
import type { Process } from "./core/process.ts";
import { formatAddress } from "./events.ts";
import { formatModes } from "./temporal/modes.ts";

const VERBS = { fetch: "fetch from", load: "load from", store: "store to" } as const;

function explain(fault: Fault, now: number): string[] {
  switch (fault.kind) {
    case "expired":
      return [
        `access to ${fault.grant.object.name} expired`,
        `${VERBS[fault.access]} ${formatAddress(fault.address)} at tick ${now}, but the page has ex = ${fault.grant.expires}`,
        "the mapping has been removed",
      ];
    case "unmapped":
      return ["segmentation fault", `${VERBS[fault.access]} ${formatAddress(fault.address)}, where nothing is mapped`];
    case "forbidden":
      return [
        "segmentation fault",
        `${VERBS[fault.access]} ${formatAddress(fault.address)} in ${fault.region.mapping.name}, which allows ${formatModes(fault.region.modes) || "nothing"}`,
      ];
    case "past the end":
      return [
        "bus error",
        `${VERBS[fault.access]} ${formatAddress(fault.address)}, past the end of ${fault.region.mapping.name}`,
      ];
    case "misaligned":
      return ["bus error", `${formatAddress(fault.address)} is not aligned`];
    case "illegal":
      return [`illegal instruction ${formatAddress(fault.word)}`];
    case "breakpoint":
      return ["stopped at an ebreak"];
    case "out of memory":
      return ["out of memory", `the system ran out of ${fault.of}, and this program held the most`];
    case "aborted":
      return [fault.reason];
  }
}

export function reportFault(victim: Process, pc: number, fault: Fault, now: number): string {
  const [headline, ...details] = explain(fault, now);
  const place = victim.program?.locate(pc);
  const lines = [
    `${victim.name} (pid ${victim.pid}): ${headline}`,
    `  at ${place ? `${place}, ` : ""}pc ${formatAddress(pc)}`,
    ...details.map((detail) => `  ${detail}`),
  ];
  // Names come from the guest, and must not pass for terminal commands or for further lines.
  return lines.map((line) => `${line.replace(/\p{Cc}/gu, "?")}\n`).join("");
}
