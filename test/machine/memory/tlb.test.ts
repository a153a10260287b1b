import fc from "fast-check";
import { expect, test } from "vitest";
import { Tlb } from "../../../machine/memory/tlb.ts";

test("the TLB hits and misses as a first-in, first-out queue of its size does", () => {
  const steps = fc.array(
    fc.oneof({ weight: 30, arbitrary: fc.nat(9) }, { weight: 1, arbitrary: fc.constant("flush") }),
    {
      minLength: 100,
    },
  );
  fc.assert(
    fc.property(steps, (pages) => {
      const tlb = new Tlb(4);
      let queue: number[] = [];
      const counts = { hits: 0, misses: 0 };
      for (const page of pages) {
        if (typeof page === "string") {
          tlb.flush();
          queue = [];
          continue;
        }
        if (!tlb.lookUp(page)) tlb.insert({ page, frame: 0, leaf: 0, megapage: false, flags: 0, ex: 0, tc: true });
        counts[queue.includes(page) ? "hits" : "misses"]++;
        if (!queue.includes(page)) queue = [...queue, page].slice(-4);
      }
      expect(tlb).toMatchObject(counts);
      expect(tlb.entries().map(({ page }) => page)).toEqual(queue);
    }),
    { seed: 1, numRuns: 50 },
  );
});
