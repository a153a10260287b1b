import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatTime, parseTime } from "../../../kernel/temporal/human-time.ts";
import { readPolicy } from "../../../kernel/temporal/policy-file.ts";

const CLOCK = 'epoch = 2028-02-28T08:00:00+01:00\ntick = "1m"\noffset = "+01:00"';
const NO_OFFSET = CLOCK.replace(/offset.*/, "");

const read = (text: string) => readPolicy("p.toml", Buffer.from(text), () => new Uint8Array());
const policy = (interval: string, clock = CLOCK) => read(`subjects.a.interval = ${interval}\n[clock]\n${clock}`);

test.each([
  ['["30m", "1h30m"]', 30, 90],
  ['["30m", "+1h 30m"]', 30, 120],
  ['[7, "+120s"]', 7, 9],
  ['["60000ms", "1w1d"]', 1, 8 * 1440],
  ['[09:00:00, "+90m"]', 60, 150],
  ['[08:00:00, "90m"]', 0, 90],
  ["[2028-02-28T07:00:00Z, 2028-02-28 01:30:00-08:00 ]", 0, 150],
  ['["2028-02-28T09:00", 2028-02-28t10:00:00.000000]', 60, 120],
  ["[2028-02-29, # leap day\n2028-03-01]", 16 * 60, 40 * 60],
  ['[1, "Forever"]', 1, 0xffff_ffff],
])("%s is the ticks from %i to %i", (interval, start, end) => {
  expect(policy(interval).subjects[0].interval).toEqual({ start, end });
});

test("without a clock a tick is a second", () => {
  expect(read('subjects.a.interval = ["1m", "90m"]').subjects[0].interval).toEqual({ start: 60, end: 5400 });
});

test("the manual's clock gives the ticks that its comment names", () => {
  const manual = readFileSync(new URL("../../../docs/policy.md", import.meta.url), "utf8");
  const { clock, subjects } = read(manual.split(/```(?:toml)?/).find((part) => part.startsWith("\n[clock]")) ?? "");
  expect(clock).toEqual({ epoch: Date.UTC(2030, 5, 1, 7), tickMilliseconds: 60_000, offsetMinutes: 60 });
  expect(subjects[0].interval).toEqual({ start: 60, end: 150 });
});

test.each([
  ['[0, "90s"]', CLOCK, 1, "inside a tick of 1m; write 2028-02-28T08:01:00+01:00 or 2028-02-28T08:02:00+01:00"],
  ['[5, "+90s"]', 'tick = "1m"', 1, "write 6m or 7m"],
  ["[08:00:01, 9]", CLOCK, 1, "inside a tick"],
  ["[0, 09:00:00.0001]", CLOCK, 1, "finer than a millisecond"],
  ["[2028-02-28, 9]", CLOCK, 1, "before the epoch, 2028-02-28T08:00:00+01:00"],
  ['[0, "9999999d"]', CLOCK, 1, "after the last tick"],
  ['[0xFFFFF000, "+1m"]', CLOCK, 1, "after the last tick"],
  ["[0, 2029-02-29]", CLOCK, 1, "not a day of the calendar"],
  ["[0, 2028-04-31T00:00:00Z]", CLOCK, 1, "not a day of the calendar"],
  ['[0, "24:00"]', CLOCK, 1, "not a time of day"],
  ["[0, 2028-03-01T00:00:00]", NO_OFFSET, 1, "has no offset"],
  ["[0, 2028-03-01T00:00:00Z]", "", 1, "needs the date of tick 0"],
  ['[09:00:00, "90m"]', CLOCK, 1, 'write "+90m"'],
  ['["+5m", 9]', CLOCK, 1, "can only be the end"],
  ['["2h", "1h"]', "", 1, "[2h, 1h) ends before it starts"],
  ["[0, 90m]", CLOCK, 1, "a duration needs quotes"],
  [`[0, "+${"9".repeat(30)}d"]`, CLOCK, 1, "too long"],
  ...["1M", "1.5h", "30m1h", "-5m", "", "01/02/2028"].map((text) => [`[0, "${text}"]`, CLOCK, 1, "is not a time"]),
  ["[0, 09:00:00]", "epoch = 2028-02-28T08:00:00", 3, "has no offset"],
  ["[0, 09:00:00]", "epoch = 08:00:00", 3, "date and time of tick 0"],
  ["[0, 09:00:00]", "epohc = 2028-02-28T08:00:00Z", 3, 'did you mean "epoch"'],
  ["[0, 09:00:00]", 'offset = "Europe/Paris"', 3, "an offset is"],
  ['[0, "1ms"]', "tick = 60", 3, "length of a tick"],
  ['[0, "1ms"]', 'tick = "0s"', 3, "from 1ms to 1d"],
] as [string, string, number, string][])("%s under %j is one error, on line %i", (interval, clock, line, words) => {
  expect(() => policy(interval, clock)).toThrow(new RegExp(`^p.toml:${line}:\\d+: error: .*$`));
  expect(() => policy(interval, clock)).toThrow(words);
});

test("a question about a time inside a tick is about that tick", () => {
  expect(parseTime("119s", { tickMilliseconds: 60_000 })).toBe(1);
});

test("times are written and read as the host's calendar does", () => {
  const clocks = fc.record({
    epoch: fc.integer({ min: Date.UTC(1600, 0), max: Date.UTC(2500, 0) }),
    tickMilliseconds: fc.constantFrom(1, 7, 1000, 30_000),
    offsetMinutes: fc.integer({ min: -1439, max: 1439 }),
  });
  fc.assert(
    fc.property(fc.noBias(clocks), fc.nat(0xffff_f000), (clock, tick) => {
      const instant = clock.epoch + tick * clock.tickMilliseconds;
      expect(Date.parse(formatTime(tick, clock))).toBe(instant);
      expect(parseTime(formatTime(tick, clock), clock, "exact")).toBe(tick);
      expect(parseTime(new Date(instant).toISOString(), clock, "exact")).toBe(tick);
      const undated = { tickMilliseconds: clock.tickMilliseconds };
      expect(parseTime(formatTime(tick, undated), undated, "exact")).toBe(tick);
    }),
    { seed: 2006, numRuns: 1000 },
  );
});
