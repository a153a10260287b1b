import fc from "fast-check";
import { expect, test } from "vitest";
import { GUARD_BOTTOM, PAGE_SIZE } from "../../kernel/abi/addresses.ts";
import { Regions } from "../../kernel/core/memory/regions.ts";

test("room is the highest gap that fits, whatever has been mapped and unmapped before", () => {
  const mapping = { name: "test", shared: false, allowed: 0 };
  const steps = fc.array(fc.tuple(fc.integer({ min: 0, max: 3 }), fc.nat()), { maxLength: 60, size: "max" });
  const property = fc.property(steps, (moves) => {
    const regions = new Regions();
    for (const [pages, pick] of moves) {
      if (pages === 0) {
        if (regions.all.length > 0) regions.replace(regions.all[pick % regions.all.length], []);
        continue;
      }
      const length = pages * PAGE_SIZE;
      let start = GUARD_BOTTOM - length;
      while (regions.all.some((region) => region.start < start + length && start < region.end)) start -= PAGE_SIZE;
      expect(regions.findRoom(length)).toBe(start);
      regions.add({ start, end: start + length, modes: 0, mapping, offset: 0 });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
