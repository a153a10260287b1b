// Grants in use: the check on each use of a descriptor, and bringing live grants into line with a change.

import { CallError } from "../abi/errors.ts";
import type { Modes } from "../temporal/modes.ts";
import { accessOf } from "../temporal/monitor.ts";
import type { Descriptor } from "./descriptors.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";

/** A descriptor has no page for the MMU to check, so here the kernel makes the same comparison of now with `ex`. */
export function usableDescriptor(kernel: Kernel, holder: Process, number: number, modes: Modes): Descriptor {
  const descriptor = holder.descriptors.get(number);
  const { grant } = descriptor;
  if (modes & ~grant.modes) throw new CallError("EBADF");
  if (kernel.monitor.hasEnded(grant)) {
    kernel.emit({ kind: "expired", ...accessOf(grant), ex: grant.expires }, holder.pid);
    throw new CallError("ETIME");
  }
  return descriptor;
}

/** After a change of policy or of a subject, and before any program's next instruction. */
export function reviewAllGrants(kernel: Kernel): void {
  for (const holder of kernel.processes.values()) reviewGrants(kernel, holder);
}

/** Decides each of a process's grants afresh. A region whose end has moved loses its entries, and so its old `ex`. */
function reviewGrants(kernel: Kernel, { pid, subject, descriptors, space }: Process): void {
  for (const [number, descriptor] of descriptors.all) {
    descriptors.all.set(number, { ...descriptor, grant: kernel.monitor.review(descriptor.grant, subject, pid) });
  }
  for (const region of [...space.regions.all]) {
    if (!region.grant) continue;
    const { loan, subject: grantee } = region.grant;
    const responsible = loan ? (kernel.processes.get(loan.lender)?.subject ?? grantee) : subject;
    const grant = kernel.monitor.review(region.grant, responsible, pid);
    if (grant.expires === region.grant.expires) space.regions.replace(region, [{ ...region, grant }]);
    else space.change(region.start, region.end, (part) => ({ ...part, grant }));
  }
}
