// What the interpreter has seen of a program: which places are hot, and where its indirect jumps have led.
// It goes by virtual address alone. A wrong guess costs time, and never a wrong result.

const HEAT_SLOTS = 8192;
const MOST = { jumps: 4096, targets: 16 } as const;

export class Profile {
  private readonly heat = new Uint16Array(HEAT_SLOTS);
  private readonly targets = new Map<number, Map<number, number>>();

  /** Counts a visit, and gives whether that makes `hot` of them. It then counts afresh. */
  visit(pc: number, hot: number): boolean {
    const slot = (pc >>> 1) % HEAT_SLOTS;
    const isHot = ++this.heat[slot] >= hot;
    if (isHot) this.heat[slot] = 0;
    return isHot;
  }

  noteJump(from: number, to: number): void {
    let counts = this.targets.get(from);
    if (!counts) {
      if (this.targets.size >= MOST.jumps) this.targets.clear();
      counts = new Map();
      this.targets.set(from, counts);
    }
    if (counts.size >= MOST.targets && !counts.has(to)) counts.clear();
    counts.set(to, (counts.get(to) ?? 0) + 1);
  }

  /** The likeliest first. */
  targetsOf(from: number): number[] {
    return [...(this.targets.get(from) ?? [])].sort((a, b) => b[1] - a[1]).map(([to]) => to);
  }
}
