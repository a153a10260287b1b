// Phi, the time interval access graph, and the paper's two kernel routines: access_allowed and compute_expires.
//
//    47              32 31              16 15               0
//   | to: now to object | ts: now to subject | so: subject to object |      each a set of relations, one bit each

import { FOREVER, type Interval, RELATIONS, type Relation, relationOf, unitInterval } from "./interval.ts";

export interface Phi {
  readonly to: number;
  readonly ts: number;
  readonly so: number;
}

/** Everything that a decision depends on but the time. */
export interface AccessGraph {
  readonly subject: Interval;
  readonly object: Interval;
  readonly phi: Phi;
}

export function subfield(...relations: Relation[]): number {
  return relations.reduce((bits, relation) => bits | (1 << RELATIONS.indexOf(relation)), 0);
}

export const ANY: number = subfield(...RELATIONS);
export const WITHIN: number = subfield("starts", "during", "finishes", "equals");

/** The 48 bits of the paper's Figure 1. They fit a JavaScript number, though not its bitwise operators. */
export function encodePhi({ to, ts, so }: Phi): number {
  return to * 2 ** 32 + ts * 2 ** 16 + so;
}

/** The phi that holds just when both do. */
export function bothPhis(a: Phi, b: Phi): Phi {
  return { to: a.to & b.to, ts: a.ts & b.ts, so: a.so & b.so };
}

export function accessAllowed({ subject, object, phi }: AccessGraph, tick: number): boolean {
  const now = unitInterval(tick);
  return (
    (phi.to & subfield(relationOf(now, object))) !== 0 &&
    (phi.ts & subfield(relationOf(now, subject))) !== 0 &&
    (phi.so & subfield(relationOf(subject, object))) !== 0
  );
}

/** The first tick after `tick` at which phi fails, or `FOREVER`. */
export function computeExpires(graph: AccessGraph, tick: number): number {
  return turningPoints(graph, tick).find((point) => !accessAllowed(graph, point)) ?? FOREVER;
}

/**
 * The ticks after `tick` at which the answer could differ from the one before, in order. Now's relation to an
 * interval changes only around the interval's ends: as now comes to touch one, crosses it, and leaves it behind.
 */
function turningPoints({ subject, object }: AccessGraph, tick: number): number[] {
  const ends = [subject.start, subject.end, object.start, object.end].filter((end) => end !== FOREVER);
  return [tick + 1, ...ends.flatMap((end) => [end - 1, end, end + 1])]
    .filter((point) => point > tick)
    .sort((a, b) => a - b);
}
