import { expect, test } from "vitest";
import { RELATIONS, relationOf } from "../../../kernel/temporal/interval.ts";
import { LAST_TICK } from "../../../machine/clock.ts";
import { intervalsBetween, MODEL_RELATIONS, systemInterval } from "../../support/temporal-model.ts";

test("the relations are in the order of their bits in the paper's Table 2", () => {
  expect(RELATIONS).toEqual(Object.keys(MODEL_RELATIONS));
});

test.each([0, LAST_TICK - 6])("exactly one of the 13 relations holds of any two intervals from tick %i", (first) => {
  const intervals = intervalsBetween(first, first + 6);
  const seen = new Set();
  for (const x of intervals) {
    for (const y of intervals) {
      const holding = Object.keys(MODEL_RELATIONS).filter((name) => MODEL_RELATIONS[name](x, y));
      expect([relationOf(systemInterval(x), systemInterval(y))], JSON.stringify([x, y])).toEqual(holding);
      seen.add(holding[0]);
    }
  }
  expect(seen.size).toBe(13);
});
