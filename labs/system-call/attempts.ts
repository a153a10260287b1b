// Makes calls of read_scattered through driver.s, and holds each against what it should have done to memory and the file.

import { Errno, PAGE_SIZE, run, type Trial } from "timps";

/** These agree with driver.s. */
export const ARENA = 0x4000_0000;
export const READ_ONLY = ARENA + 4 * PAGE_SIZE;
export const UNMAPPED = ARENA + 6 * PAGE_SIZE;
export const EXPIRED = ARENA + 8 * PAGE_SIZE;
export const Descriptor = { input: 3, writeOnly: 4, expired: 5, closed: 9 } as const;
const RECORD_SIZE = 8 + 7 * PAGE_SIZE;

const POLICY = `
[subjects.student]
interval = [0, "forever"]
[objects."/timed"]
interval = [0, 10]
text = "gone at tick 10"
[[grants]]
subject = "student"
object = "/timed"
modes = "rw"
to = "within"
ts = "any"
so = "any"
`;

export type Entry = readonly [address: number, length: number];

export interface Attempt {
  readonly what: string;
  readonly entries: readonly Entry[];
  readonly error?: keyof typeof Errno;
  readonly vector?: number;
  readonly count?: number;
  readonly descriptor?: number;
}

function rowOf({ entries, vector = ARENA, count = entries.length, descriptor = Descriptor.input }: Attempt): string {
  return `.word ${[descriptor, vector, count, 8 * entries.length, ...entries.flat()].join(", ")}`;
}

function hex(number: number): string {
  return `0x${number.toString(16)}`;
}

function nameOf(result: number): string {
  const [name] = Object.entries(Errno).find(([, number]) => number === -result) ?? [];
  return name ? `-${name}` : String(result);
}

export function expectAttempts(trial: Trial, attempts: readonly Attempt[], inputSize: number = 30_000): void {
  const input = Uint8Array.from({ length: inputSize }, () => 1 + trial.random(255));
  const computer = run(`${trial.own("driver.s")}\n.data\ncalls:\n${attempts.map(rowOf).join("\n")}\ncalls_end:\n`, {
    policy: POLICY,
    as: "student",
    files: { "/tmp/input": input },
    plugins: { calls: trial.plugins("scatter.ts").calls },
    maxInstructions: 1_000_000,
  });
  const log = computer.file("/tmp/log");
  if (computer.status !== 0 || log?.length !== attempts.length * RECORD_SIZE) {
    trial.fail("the calling program runs to its end", `${computer.outcome}: ${computer.transcript}`);
  }

  const memory = new Uint8Array(EXPIRED - ARENA);
  let position = 0;
  for (const [index, { what, entries, error, vector = ARENA }] of attempts.entries()) {
    const listed = entries.map(([address, length]) => `${length} bytes at ${hex(address)}`).join(", ");
    const call = listed ? `${what} (${listed})` : what;
    if (listed) memory.set(new Uint8Array(Uint32Array.from(entries.flat()).buffer), vector - ARENA);
    const start = position;
    for (const [address, length] of error ? [] : entries) {
      const bytes = input.subarray(position, position + length);
      if (bytes.length > 0) memory.set(bytes, address - ARENA);
      position += bytes.length;
    }

    const record = Uint8Array.from(log.subarray(index * RECORD_SIZE, (index + 1) * RECORD_SIZE));
    const [result, reached] = new Int32Array(record.buffer);
    const due = error ? -Errno[error] : position - start;
    if (result !== due) trial.fail(`${call} gives ${nameOf(due)}`, `it gave ${nameOf(result)}`);
    trial.expect(`the count of bytes consumed by ${call}`, reached - start, position - start);
    for (const [offset, byte] of record.subarray(8).entries()) {
      const address = ARENA + offset + (ARENA + offset < UNMAPPED ? 0 : PAGE_SIZE);
      if (byte !== memory[address - ARENA]) {
        trial.expect(`after ${call}, the byte at ${hex(address)}`, byte, memory[address - ARENA]);
      }
    }
  }
}

/** A handler that reads once for each buffer waits here, and forgets what it had read when it starts again. */
export function expectShortRead(trial: Trial): void {
  const size = 1 + trial.random(50);
  const computer = run(`.equ FIRST_SIZE, ${size}\n.equ SECOND_SIZE, 20\n${trial.own("piped.s")}`, {
    plugins: { calls: trial.plugins("scatter.ts").calls },
    maxInstructions: 1_000_000,
  });
  if (computer.output === String(size)) return;
  trial.fail(
    `a call with buffers of ${size} and 20 bytes, on a pipe that holds ${size}, gives ${size}`,
    computer.outcome === "waiting" ? "it waited for more" : `it gave ${nameOf(Number(computer.output))}`,
  );
}
