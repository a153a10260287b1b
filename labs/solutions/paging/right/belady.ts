// Belady's anomaly: reference strings on which FIFO does worse with more memory.

function upTo(last: number): number[] {
  return Array.from({ length: last }, (_, index) => index + 1);
}

/** The larger memory hits in the second run, so those pages stay old, and in the last run each leaves just before its use. */
export function anomaly(frames: number): number[] {
  return [...upTo(frames + 1), ...upTo(frames - 1), frames + 2, ...upTo(frames + 2)];
}
