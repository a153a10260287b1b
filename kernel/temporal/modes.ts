// The modes of access. Their bits are those of `PROT_READ`, `PROT_WRITE` and `PROT_EXEC`.

export const Mode = { r: 1, w: 2, x: 4 } as const;

/** A set of modes. */
export type Modes = number;

export const ALL_MODES: Modes = Mode.r | Mode.w | Mode.x;

export function formatModes(modes: Modes): string {
  return Object.entries(Mode)
    .map(([letter, mode]) => (modes & mode ? letter : ""))
    .join("");
}
