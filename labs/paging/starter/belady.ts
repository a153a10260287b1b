// Belady's anomaly: reference strings on which FIFO does worse with more memory.

/** Page numbers on which FIFO faults more often with `frames + 1` frames than with `frames`. */
export function anomaly(frames: number): number[] {
  // TODO: find one for 4 frames, and then a pattern for any number from 3 to 20.
  return [1, 2, frames];
}
