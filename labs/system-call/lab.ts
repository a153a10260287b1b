// Lab 2's checks: read_scattered, with every kind of pointer that a program can pass.

import { type Check, type Lab, PAGE_SIZE, type Trial } from "timps";
import {
  ARENA,
  type Attempt,
  Descriptor,
  type Entry,
  EXPIRED,
  expectAttempts,
  expectShortRead,
  READ_ONLY,
  UNMAPPED,
} from "./attempts.ts";

const MOST_ENTRIES = 16;
const MOST_BYTES = 65_536;
const TOP = 2 ** 32;

/** Buffers that lie apart from each other and from the vector. */
function goodEntries({ random }: Trial, count: number): Entry[] {
  return Array.from({ length: count }, (_, index) => [ARENA + 256 * (index + 1) + random(100), 1 + random(100)]);
}

function across({ random }: Trial, boundary: number): Entry {
  const before = 1 + random(50);
  return [boundary - before, before + 1 + random(50)];
}

/** A bad buffer comes after good ones, which must stay as they were. */
function refused(trial: Trial, what: string, bad: Entry): Attempt {
  return { what: `a call whose last buffer ${what}`, entries: [...goodEntries(trial, 2), bad], error: "EFAULT" };
}

/** A good call comes first, so that there are bytes to lose, and last, so that a failure must leave the file usable. */
function check(name: string, points: number, hint: string, attempts: (trial: Trial) => Attempt[]): Check {
  const run = (trial: Trial): void =>
    expectAttempts(trial, [
      { what: "a good call", entries: [[ARENA + 256, 1024]] },
      ...attempts(trial),
      { what: "a good call", entries: goodEntries(trial, 3) },
    ]);
  return { name, points, hint, run };
}

const checks: Check[] = [
  check(
    "the buffers are filled in order",
    15,
    "An entry is two little-endian words: address, then length.",
    (trial) => [
      { what: "a call with one buffer", entries: goodEntries(trial, 1) },
      { what: "a call with 16 buffers", entries: goodEntries(trial, MOST_ENTRIES) },
      { what: "a buffer across pages", entries: [[ARENA + PAGE_SIZE - 1 - trial.random(50), 2 * PAGE_SIZE]] },
      { what: "a vector across pages", entries: goodEntries(trial, 2), vector: ARENA + 2 * PAGE_SIZE - 5 },
      { what: "a buffer that ends where its mapping ends", entries: [[UNMAPPED - 9, 9]] },
    ],
  ),
  {
    name: "empty buffers and short reads",
    points: 10,
    hint: "Read once, and copy out only the bytes that the file gave. The address of an empty buffer means nothing.",
    run(trial): void {
      expectAttempts(
        trial,
        [
          { what: "a count of 0 with a null vector", entries: [], vector: 0 },
          { what: "an empty buffer at null", entries: [[0, 0], ...goodEntries(trial, 1)] },
          { what: "a call for just 65,536 bytes", entries: Array(MOST_ENTRIES).fill([ARENA + 256, PAGE_SIZE]) },
          { what: "a call at the end of the file", entries: goodEntries(trial, 2) },
        ],
        200 + trial.random(200),
      );
      expectShortRead(trial);
    },
  },
  check(
    "bad descriptors and vectors",
    10,
    "Let the errors of fileOf and copyIn pass, in the table's order.",
    (trial) => [
      { what: "a closed descriptor", entries: goodEntries(trial, 1), descriptor: Descriptor.closed, error: "EBADF" },
      { what: "a write-only descriptor", entries: [], descriptor: Descriptor.writeOnly, error: "EBADF" },
      { what: "an expired descriptor", entries: goodEntries(trial, 1), descriptor: Descriptor.expired, error: "ETIME" },
      {
        what: "a closed descriptor and a count of 17",
        entries: [],
        count: 17,
        descriptor: Descriptor.closed,
        error: "EBADF",
      },
      { what: "a null vector", entries: [], vector: 0, count: 1, error: "EFAULT" },
      { what: "a vector in an expired page", entries: [], vector: EXPIRED, count: 1, error: "EFAULT" },
      { what: "a vector that wraps", entries: [], vector: TOP - 4, count: 1, error: "EFAULT" },
      { what: "half a vector", entries: goodEntries(trial, 1), vector: UNMAPPED - 8, count: 2, error: "EFAULT" },
    ],
  ),
  check("null and unmapped buffers lose nothing", 15, "Try all of every buffer before you read the file.", (trial) => [
    refused(trial, "is null", [0, 1 + trial.random(50)]),
    refused(trial, "runs into an unmapped page", across(trial, UNMAPPED)),
    refused(trial, "has an unmapped page in its middle", [UNMAPPED - 8, PAGE_SIZE + 16]),
    refused(trial, "wraps round the address space", across(trial, TOP)),
  ]),
  check("read-only and expired buffers lose nothing", 20, "copyIn does not prove that copyOut will work.", (trial) => [
    refused(trial, "is read-only", [READ_ONLY + trial.random(100), 8]),
    refused(trial, "runs into a read-only page", across(trial, READ_ONLY)),
    refused(trial, "runs into an expired page", across(trial, EXPIRED)),
    refused(trial, "has expired", [EXPIRED + trial.random(100), 8]),
  ]),
  check(
    "huge counts and lengths",
    15,
    "Check a size before you use it. In JavaScript, << and | are signed.",
    (trial) => [
      ...[MOST_ENTRIES + 1, 2 ** 29, TOP - 1].map(
        (count): Attempt => ({ what: `a count of ${count}`, entries: [], count, error: "EINVAL" }),
      ),
      { what: "a count of 17 with a null vector", entries: [], vector: 0, count: 17, error: "EINVAL" },
      ...[[MOST_BYTES + 1], [MOST_BYTES, 1], [TOP - 1 - trial.random(50), 60], [TOP / 2, TOP / 2]].map(
        (lengths): Attempt => ({
          what: "a call for too much",
          entries: lengths.map((length) => [ARENA + 256, length]),
          error: "EINVAL",
        }),
      ),
    ],
  ),
  check("overlapping buffers", 15, "Copy the vector in once, before the call writes anything.", (trial) => [
    { what: "buffers that overlap", entries: [0, 10, 5].map((at) => [ARENA + 256 + at, 20 + trial.random(20)]) },
    { what: "a buffer on top of the vector", entries: [[ARENA, 24 + trial.random(20)], ...goodEntries(trial, 2)] },
  ]),
];

export default { checks } satisfies Lab;
