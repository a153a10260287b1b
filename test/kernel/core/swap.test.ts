import { describe, expect, test } from "vitest";
import { REPLACEMENTS } from "../../../kernel/policies/plugins.ts";
import { Fifo } from "../../../kernel/policies/replacement.ts";
import { secretPolicy } from "../../support/policies.ts";
import { ANONYMOUS, O_CREAT, O_RDWR, PRIVATE, READ, SHARED, startPuppet, WRITE } from "../../support/puppet.ts";
import { runProgram } from "../../support/system.ts";

const memory = 256 * 1024;
const FRAMES = memory / 4096;

/** Stores each word's own index in it, and prints the sum of all, read backwards. */
const fillAndSum = (bytes: number) => `
main:   la t0, array; li t1, 0; li t2, ${bytes / 4}
1:      sw t1, 0(t0); addi t0, t0, 4; addi t1, t1, 1; bne t1, t2, 1b
        li a0, 0
2:      addi t0, t0, -4; lw t3, 0(t0); add a0, a0, t3; addi t1, t1, -1; bnez t1, 2b
        li a7, 1; ecall; li a0, 0; ret
        .bss
array:  .space ${bytes}`;

describe.each(Object.entries(REPLACEMENTS))("with %s replacement", (_, replacement) => {
  test("a program four times the size of memory gets the right result, and gives everything back", () => {
    const guest = runProgram(fillAndSum(4 * memory), { memory, plugins: { replacement } });
    expect([guest.status, guest.output]).toEqual([0, String(((memory * (memory - 1)) / 2) | 0)]);
    expect(guest.system.statistics().swapIns).toBeGreaterThanOrEqual(3 * FRAMES);
    const { frames, tables, swap } = guest.system.kernel.memory;
    expect([frames.used, tables.used, swap.used]).toEqual([0, 0, 0]);
  });
});

function crowdOut(puppet: ReturnType<typeof startPuppet>) {
  const crowd = puppet.map(-1, READ | WRITE, PRIVATE | ANONYMOUS, 3 * memory);
  for (let offset = 0; offset < 3 * memory; offset += 4096) puppet.store(crowd + offset, 1);
  puppet.must("munmap", crowd, 3 * memory);
}

test("an expiry survives a trip to swap", () => {
  const puppet = startPuppet({ memory, policy: secretPolicy() }).fork();
  const copy = puppet.map(puppet.open("/secret"), READ | WRITE, PRIVATE);
  puppet.store(copy, 7);
  const page = puppet.thread.process.space.privatePages.get(copy);
  for (const [tick, expected] of [
    [9, 7],
    [10, "signal 11"],
  ] as const) {
    crowdOut(puppet);
    expect(page?.slot).toBeDefined();
    puppet.goTo(tick);
    expect(puppet.load(copy)).toBe(expected);
  }
  expect(puppet.guest.errors).toContain("expired");
});

test("pages that are shared by a fork, an anonymous mapping or a file keep their meaning when they leave RAM", () => {
  const parent = startPuppet({ memory });
  const file = parent.open("/tmp/f", O_CREAT | O_RDWR);
  parent.write(file, "...");
  const pages = [PRIVATE | ANONYMOUS, SHARED | ANONYMOUS, SHARED].map((flags) => parent.map(file, READ | WRITE, flags));
  for (const page of pages) parent.store(page, 65);
  const child = parent.fork();
  crowdOut(parent);
  for (const page of pages) child.store(page, 66);
  crowdOut(parent);
  expect([...pages.map(parent.load), ...pages.map(child.load)]).toEqual([65, 66, 66, 66, 66, 66]);
  expect(parent.read(parent.open("/tmp/f"))).toBe("B..");
});

test("the clock keeps a hot set in RAM, which FIFO throws out", () => {
  const program = `
main:   la s0, cold; li s1, 1000
1:      sw s1, 0(s0); li t0, 4096; add s0, s0, t0
        la t1, hot; li t2, 20
2:      sw s1, 0(t1); add t1, t1, t0; addi t2, t2, -1; bnez t2, 2b
        addi s1, s1, -1; bnez s1, 1b
        li a0, 0; ret
        .bss
hot:    .space 20 * 4096
cold:   .space 1000 * 4096`;
  const swapIns = (replacement) =>
    runProgram(program, { memory, plugins: { replacement } }).system.statistics().swapIns;
  expect(swapIns(REPLACEMENTS.clock)).toBeLessThan(25);
  expect(swapIns(REPLACEMENTS.fifo)).toBeGreaterThan(300);
});

test("even a policy that throws out the newest page lets a program finish", () => {
  class Lifo extends Fifo {
    victim = () => [...this.queue].at(-1);
  }
  expect(runProgram(fillAndSum(2 * memory), { memory, plugins: { replacement: () => new Lifo() } }).status).toBe(0);
});

test("a policy that gives no page is told so", () => {
  const replacement = () => ({ add() {}, remove() {}, victim() {} });
  expect(() => runProgram(fillAndSum(2 * memory), { memory, plugins: { replacement } })).toThrow("victim()");
});
