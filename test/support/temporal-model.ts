// A brute-force model of temporal access, for tests to compare the system with. It shares no code with the kernel:
// each relation is its own inequality, `forever` is Infinity, and an expiry is found by trying one tick after another.

export interface ModelInterval {
  readonly start: number;
  /** Infinity for `forever`. */
  readonly end: number;
}

export interface ModelGraph {
  readonly subject: ModelInterval;
  readonly object: ModelInterval;
  readonly phi: { readonly to: number; readonly ts: number; readonly so: number };
}

/** In the order of their bits. */
export const MODEL_RELATIONS: Record<string, (x: ModelInterval, y: ModelInterval) => boolean> = {
  equals: (x, y) => x.start === y.start && x.end === y.end,
  finished_by: (x, y) => x.start < y.start && x.end === y.end,
  finishes: (x, y) => x.start > y.start && x.end === y.end,
  started_by: (x, y) => x.start === y.start && x.end > y.end,
  starts: (x, y) => x.start === y.start && x.end < y.end,
  met_by: (x, y) => x.start === y.end,
  meets: (x, y) => x.end === y.start,
  overlapped_by: (x, y) => y.start < x.start && x.start < y.end && y.end < x.end,
  overlaps: (x, y) => x.start < y.start && y.start < x.end && x.end < y.end,
  includes: (x, y) => x.start < y.start && x.end > y.end,
  during: (x, y) => x.start > y.start && x.end < y.end,
  after: (x, y) => x.start > y.end,
  before: (x, y) => x.end < y.start,
};

const CONDITIONS = Object.values(MODEL_RELATIONS);

function subfieldHolds(bits: number, x: ModelInterval, y: ModelInterval) {
  return CONDITIONS.some((holds, bit) => (bits >> bit) & 1 && holds(x, y));
}

export function modelAllows({ subject, object, phi }: ModelGraph, tick: number): boolean {
  const now = { start: tick, end: tick + 1 };
  return (
    subfieldHolds(phi.to, now, object) && subfieldHolds(phi.ts, now, subject) && subfieldHolds(phi.so, subject, object)
  );
}

/** The first later tick that is refused, or Infinity. It steps through the ticks, so keep the intervals near `tick`. */
export function modelExpires(graph: ModelGraph, tick: number): number {
  const ends = [graph.subject.start, graph.subject.end, graph.object.start, graph.object.end];
  // Well past every end, one tick is like the next.
  const horizon = Math.max(tick, ...ends.filter(Number.isFinite)) + 4;
  for (let later = tick + 1; later <= horizon; later++) {
    if (!modelAllows(graph, later)) return later;
  }
  return Infinity;
}

/** Every interval with both ends in `first` to `last`, and those that start there and last for ever. */
export function intervalsBetween(first: number, last: number): ModelInterval[] {
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return ticks.flatMap((start) => [...ticks.filter((end) => end > start), Infinity].map((end) => ({ start, end })));
}

/** The system writes `forever` as the largest 32-bit number. */
export function systemTick(tick: number): number {
  return tick === Infinity ? 0xffff_ffff : tick;
}

export function systemInterval({ start, end }: ModelInterval): ModelInterval {
  return { start, end: systemTick(end) };
}
