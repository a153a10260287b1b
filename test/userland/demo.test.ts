import { expect, test } from "vitest";
import { Guest } from "../support/system.ts";

/** The kernel's own report lies between the last read and the third phase. */
const STORY =
  /Phase 1.*granted.*Phase 2.*read 'T'.*\(pid \d+\): access to \S+ expired.*Phase 3.*revoked.*is refused\. Type/s;

test.each([0, 1000, 2 ** 31 - 2, 0xffff_ef00])("from tick %i the demo reads once a tick for four ticks", (start) => {
  const text = new Guest({ start }).command("demo");
  expect(text).toMatch(STORY);
  expect(text.match(/(?<=tick )\d+(?=: read)/g)?.map(Number)).toEqual([start, start + 1, start + 2, start + 3]);
  expect(text).toContain(`expired at tick ${start + 4}.`);
});

test.each([1, 2, 7, 100, 1000, 2000, 3000, 4000, 5000, 8000, 20_000])(
  "with a tick of %i instructions it runs twice and leaves no file",
  (tick) => {
    const guest = new Guest({ tick });
    expect(guest.command("demo")).toMatch(STORY);
    expect(guest.command("demo")).toMatch(STORY);
    expect(guest.command("ls /tmp")).toBe("");
  },
);

test("it removes its file on Ctrl-C, and runs again", () => {
  const guest = new Guest().type("demo\n");
  guest.runUntil(() => guest.output.includes("read 'I'")).type("\x03");
  expect(guest.runUntil().transcript).toContain("interrupted");
  expect(guest.command("ls /tmp")).toBe("");
  expect(guest.command("demo")).toMatch(STORY);
  expect(guest.command("ls /tmp")).toBe("");
});

test("it runs when root's own interval is over", () => {
  const guest = new Guest({ start: 50 });
  expect(guest.command("subject root 0 10")).toBe("");
  expect(guest.command("demo")).toMatch(STORY);
});
