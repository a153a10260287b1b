import { expect, test } from "vitest";
import { ReferenceClock } from "../../machine/clock.ts";

const virtual = (instructionsPerTick: number, start = 0) =>
  new ReferenceClock({ kind: "virtual", start, instructionsPerTick });

test("the virtual clock advances one tick for each so many instructions", () => {
  const clock = virtual(7, 100);
  clock.count(6);
  expect([clock.now, clock.instructionsUntil()]).toEqual([100, 1]);
  clock.count(15);
  expect([clock.now, clock.instructionsUntil()]).toEqual([103, 7]);
});

test("the wall clock ignores instructions, and never runs backwards", () => {
  const clock = new ReferenceClock({ kind: "wall", start: 5 });
  clock.count(1e12);
  expect(clock.now).toBe(5);
  clock.advanceTo(7_500_000);
  clock.advanceTo(6_000_000);
  expect([clock.now, clock.moment]).toEqual([7, 7_500_000]);
});

test.each([1, 3, 1000, 100_000_000, 999_999_999_989])("with %i instructions a tick, a skip is never short", (rate) => {
  const clock = virtual(rate);
  for (let moment = 1; moment < 3_000_000; moment += 33_331) {
    clock.advanceTo(moment);
    expect(clock.moment).toBeGreaterThanOrEqual(moment);
  }
});

test("the clock stops at 0xFFFFF000 and does not wrap", () => {
  const clock = virtual(1, 0xffff_efff);
  expect(clock.stopped).toBe(false);
  clock.count(1e6);
  expect([clock.now, clock.stopped]).toEqual([0xffff_f000, true]);
});
