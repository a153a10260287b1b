// Random access graphs over a few ticks, and what the brute-force model says of any request on them.

import fc from "fast-check";
import {
  intervalsBetween,
  MODEL_RELATIONS,
  type ModelGraph,
  type ModelInterval,
  systemInterval,
} from "./temporal-model.ts";

/** Well past every finite end of `graphs`. */
export const HORIZON = 18;

const intervals = fc.constantFrom(...intervalsBetween(0, 12));
const subfields = fc.oneof(
  fc.constant(0x1fff),
  fc.nat(0x1fff),
  fc.nat(12).map((bit) => 1 << bit),
);

export const graphs: fc.Arbitrary<ModelGraph> = fc.record({
  subject: intervals,
  object: intervals,
  phi: fc.record({ to: subfields, ts: subfields, so: subfields }),
});

export function systemGraph({ subject, object, phi }: ModelGraph) {
  return { subject: systemInterval(subject), object: systemInterval(object), phi };
}

export function modelRelation(x: ModelInterval, y: ModelInterval) {
  return Object.keys(MODEL_RELATIONS).find((name) => MODEL_RELATIONS[name](x, y));
}

export function modelAllowsRequest({ subject, object, phi }: ModelGraph, now: ModelInterval) {
  const holds = (bits: number, x: ModelInterval, y: ModelInterval) =>
    Object.values(MODEL_RELATIONS).some((relation, bit) => (bits >> bit) & 1 && relation(x, y));
  return holds(phi.to, now, object) && holds(phi.ts, now, subject) && holds(phi.so, subject, object);
}
