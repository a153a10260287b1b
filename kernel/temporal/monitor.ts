// The reference monitor: the authorization check of the initial access phase (the paper's Figure 3).

import type { ReferenceClock } from "../../machine/clock.ts";
import { CallError } from "../abi/errors.ts";
import type { EventSink } from "../events.ts";
import type { GuardedObject } from "../server.ts";
import { FOREVER } from "./interval.ts";
import { Matrix } from "./matrix.ts";
import { formatModes, type Modes } from "./modes.ts";
import { accessAllowed, computeExpires } from "./phi.ts";

/**
 * The monitor's yes to one request. Every descriptor and every mapping of an object holds one, even if the object has
 * no label, since it may be given one later.
 */
export interface Grant {
  readonly subject: string;
  readonly object: GuardedObject;
  readonly modes: Modes;
  readonly since: number;
  /** The first tick without access, or `FOREVER`. */
  readonly expires: number;
  /** Set if the holder has only borrowed it. `subject` is then that of the process `lender`, which lent it first. */
  readonly loan?: { readonly lender: number; readonly until: number };
}

export function accessOf({ subject, object, modes }: Omit<Grant, "since" | "expires">): {
  subject: string;
  object: string;
  modes: string;
} {
  return { subject, object: object.name, modes: formatModes(modes) };
}

export class Monitor {
  readonly matrix: Matrix = new Matrix();
  authorizationChecks = 0;

  constructor(
    private readonly clock: ReferenceClock,
    private readonly events: EventSink,
  ) {}

  authorize(subject: string, object: GuardedObject, modes: Modes): Grant {
    const request = { subject, object, modes, since: this.clock.now };
    const expires = this.decide(subject, object, modes);
    if (expires === undefined) {
      this.events.emit({ kind: "refused", ...accessOf(request) });
      throw new CallError("EACCES", `the policy gives ${subject} no ${formatModes(modes)} access at this tick`);
    }
    if (this.matrix.label(object.id)) this.events.emit({ kind: "granted", ...accessOf(request), ex: expires });
    return { ...request, expires };
  }

  /** A grant for further modes, as a mapping needs in order to execute what a descriptor reads. */
  widen(grant: Grant, modes: Modes): Grant {
    if (this.hasEnded(grant)) throw new CallError("EACCES");
    return modes & ~grant.modes ? this.authorize(grant.subject, grant.object, grant.modes | modes) : grant;
  }

  /** The same grant for a borrower, ending by `until` at the latest. */
  lend(grant: Grant, lender: number, until: number): Grant {
    const expires = Math.min(grant.expires, until);
    return { ...grant, since: this.clock.now, expires, loan: { lender: grant.loan?.lender ?? lender, until: expires } };
  }

  hasEnded(grant: Grant): boolean {
    return this.clock.now >= grant.expires;
  }

  /** The grant as it stands after a change of policy, or of its holder's subject. One that has ended stays ended. */
  review(grant: Grant, subject: string, pid: number): Grant {
    if (this.hasEnded(grant)) return grant;
    const expires = this.decide(subject, grant.object, grant.modes);
    if (expires === undefined) this.events.emit({ kind: "revoked", ...accessOf(grant) }, pid);
    return { ...grant, subject, expires: Math.min(expires ?? this.clock.now, grant.loan?.until ?? FOREVER) };
  }

  /** When access that begins now would end, or nothing if it is refused. */
  private decide(subject: string, object: GuardedObject, modes: Modes): number | undefined {
    const graph = this.matrix.graph(subject, object.id, modes);
    if (!graph) return FOREVER;
    this.authorizationChecks++;
    return accessAllowed(graph, this.clock.now) ? computeExpires(graph, this.clock.now) : undefined;
  }
}
