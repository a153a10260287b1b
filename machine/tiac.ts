// The TIAC module of schemes 2 and 3: the access graph as comparators and gates, with no branch and no state.
// It shares nothing with the kernel's routines in kernel/temporal/, and the two are tested against each other.
//
//   now, object  --> four comparators --> one of 13 lines --AND to --OR--+
//   now, process --> four comparators --> one of 13 lines --AND ts --OR--+-- AND --> allowed
//   process, object> four comparators --> one of 13 lines --AND so --OR--+

/** The values of `sscheme`. */
export const Scheme = { off: 0, expiry: 1, graph: 2, hybrid: 3, hybridWithExpiry: 4 } as const;

/** The object's side of a graph: what a page-table entry holds under scheme 2 (the paper's Table 5). */
export interface GraphFields {
  tMinus: number;
  tPlus: number;
  /** The subfields `ts` and `so`. */
  phiLow: number;
  /** The subfield `to`. */
  phiHigh: number;
}

/** The current process's interval, which the hart holds. */
export interface ProcessFields {
  ptMinus: number;
  ptPlus: number;
}

/** All ones. As an end it is `forever`, and as an expiry "never". */
const NEVER = 0xffff_ffff;

/** Exactly one bit is set: that of the relation of x to y, as in the paper's Table 2. */
// biome-ignore format: one gate a row
function relationLines(xMinus: number, xPlus: number, yMinus: number, yPlus: number): number {
  const startsEarlier = +(xMinus < yMinus), startsSame = +(xMinus === yMinus), startsLater = +(xMinus > yMinus);
  const endsEarlier   = +(xPlus < yPlus),   endsSame   = +(xPlus === yPlus),   endsLater   = +(xPlus > yPlus);
  const startsInTime  = +(xMinus < yPlus),  endsInTime = +(xPlus > yMinus);
  return (
    (startsSame    & endsSame)                 << 0  | // equals
    (startsEarlier & endsSame)                 << 1  | // finished_by
    (startsLater   & endsSame)                 << 2  | // finishes
    (startsSame    & endsLater)                << 3  | // started_by
    (startsSame    & endsEarlier)              << 4  | // starts
    +(xMinus === yPlus)                        << 5  | // met_by
    +(xPlus === yMinus)                        << 6  | // meets
    (startsLater   & endsLater & startsInTime) << 7  | // overlapped_by
    (startsEarlier & endsEarlier & endsInTime) << 8  | // overlaps
    (startsEarlier & endsLater)                << 9  | // includes
    (startsLater   & endsEarlier)              << 10 | // during
    +(xMinus > yPlus)                          << 11 | // after
    +(xPlus < yMinus)                          << 12   // before
  );
}

/** Whether phi holds for access during the ticks from `start` up to `end`. */
export function tiacAllows(
  { ptMinus, ptPlus }: ProcessFields,
  graph: GraphFields,
  start: number,
  end: number,
): boolean {
  const { tMinus, tPlus, phiLow, phiHigh } = graph;
  const to = relationLines(start, end, tMinus, tPlus) & phiHigh;
  const ts = relationLines(start, end, ptMinus, ptPlus) & (phiLow >>> 16);
  const so = relationLines(ptMinus, ptPlus, tMinus, tPlus) & phiLow;
  return (+(to !== 0) & +(ts !== 0) & +(so !== 0)) === 1;
}

/**
 * The expiration module of scheme 3x. It has a copy of the logic above for the next tick, and for the three ticks
 * around each end of the two intervals. The earliest copy that says no gives the expiry.
 */
export function tiacExpiry(owner: ProcessFields, graph: GraphFields, now: number): number {
  const ends = [owner.ptMinus, owner.ptPlus, graph.tMinus, graph.tPlus].filter((end) => end !== NEVER);
  const lanes = [now + 1, ...ends.map((end) => end - 1), ...ends, ...ends.map((end) => end + 1)];
  return Math.min(
    ...lanes.map((tick) => (tick > now && !tiacAllows(owner, graph, tick, tick + 1) ? tick : NEVER)),
    NEVER,
  );
}
