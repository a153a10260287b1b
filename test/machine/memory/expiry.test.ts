import { describe, expect, test } from "vitest";
import { A, CODE, D, R, Rig, U, W, word, X } from "../../support/rig.ts";

const PAGE = 0x5000;
const EX = 20;
const LOAD = word("lw", { rd: 11, rs1: 10 });
const STORE = word("sw", { rs1: 10, rs2: 11 });

function timedPage(ex = EX, start = 0) {
  const rig = new Rig(start);
  rig.map(PAGE, R | W | X | U);
  rig.supervisor("setex", PAGE, ex);
  return rig;
}

describe.each([
  { kind: "fetch", cause: 24, touch: (rig: Rig) => rig.user(word("addi"), { pc: PAGE + 8 }) },
  { kind: "load", cause: 25, touch: (rig: Rig) => rig.user(LOAD, { a0: PAGE + 8 }) },
  { kind: "store", cause: 26, touch: (rig: Rig) => rig.user(STORE, { a0: PAGE + 8 }) },
])("a $kind", ({ kind, cause, touch }) => {
  const tlbOf = ({ hart }: Rig) => (kind === "fetch" ? hart.mmu.instructionTlb : hart.mmu.dataTlb);

  test.each(["from a warm TLB", "after a flush"])("succeeds at ex - 1 and faults at ex, %s", (state) => {
    const rig = timedPage();
    expect(touch(rig)).toBeUndefined();
    const outcomes = [EX - 1, EX].map((tick) => {
      rig.setTick(tick);
      if (state === "after a flush") rig.flush();
      const { misses } = tlbOf(rig);
      const trap = touch(rig);
      expect(tlbOf(rig).misses - misses).toBe(state === "after a flush" ? 1 : 0);
      return trap;
    });
    expect(outcomes).toEqual([undefined, { cause, value: PAGE + 8, epc: kind === "fetch" ? PAGE + 8 : CODE }]);
  });

  test("is denied on a page whose fields were never set", () => {
    const rig = new Rig();
    rig.map(PAGE, R | W | X | U);
    expect(touch(rig)?.cause).toBe(cause);
  });

  test("ignores ex once tc is 0", () => {
    const rig = timedPage(EX, EX + 5);
    expect(touch(rig)?.cause).toBe(cause);
    rig.supervisor("settc", PAGE, 0);
    expect(touch(rig)).toBeUndefined();
  });

  test("compares ticks above 2^31 as unsigned numbers", () => {
    const rig = timedPage(0x8000_0001, 0x7fff_ffff);
    expect(touch(rig)).toBeUndefined();
    rig.setTick(0x8000_0001);
    expect(touch(rig)?.cause).toBe(cause);
  });

  test("is not checked at all while the extension is off", () => {
    const rig = timedPage(EX, EX);
    rig.hart.csrs.scheme = 0;
    rig.flush();
    expect(touch(rig)).toBeUndefined();
  });
});

test("rights are checked before the time", () => {
  const rig = new Rig(EX);
  rig.map(PAGE, R | U);
  expect(rig.user(STORE, { a0: PAGE })?.cause).toBe(15);
});

test("an expired access changes neither the register, the memory nor the A and D bits", () => {
  const rig = timedPage(EX, EX);
  rig.bus.write(rig.frame(PAGE), 4, 1234);
  rig.user(LOAD, { a0: PAGE, a1: 7 });
  expect(rig.hart.x[11]).toBe(7);
  rig.user(STORE, { a0: PAGE, a1: 7 });
  expect(rig.bus.read(rig.frame(PAGE), 4)).toBe(1234);
  expect(rig.bus.read(rig.leaf(PAGE), 4) & (A | D)).toBe(0);
});

test("a store that straddles into an expired page writes to neither", () => {
  const rig = timedPage(EX, EX);
  rig.map(PAGE - 0x1000, R | W | U);
  rig.supervisor("settc", PAGE - 0x1000, 0);
  expect(rig.user(STORE, { a0: PAGE - 2, a1: -1 })).toMatchObject({ cause: 26, value: PAGE });
  expect(rig.bus.read(rig.frame(PAGE - 2), 4)).toBe(0);
});

test("setex reaches an entry that is already in the TLB", () => {
  const rig = timedPage(EX, 10);
  expect(rig.user(LOAD, { a0: PAGE })).toBeUndefined();
  rig.supervisor("setex", PAGE, 10);
  expect(rig.hart.mmu.dataTlb.entries()).toMatchObject([{ page: 5, ex: 10, tc: true }]);
  expect(rig.user(LOAD, { a0: PAGE })?.cause).toBe(25);
});

test("getex and gettc read the defaults, then what was set", () => {
  const rig = new Rig();
  rig.map(PAGE, R | U);
  const fields = () => [rig.supervisor("getex", PAGE), rig.supervisor("gettc", PAGE)];
  expect(fields()).toEqual([0, 1]);
  rig.supervisor("setex", PAGE + 99, 0xffff_0000);
  rig.supervisor("settc", PAGE, 0);
  expect(fields()).toEqual([0xffff_0000, 0]);
});

test.each([
  ["setex", 0x00b5_000b],
  ["settc", 0x00b5_100b],
  ["getex", 0x0005_250b],
  ["gettc", 0x0005_350b],
])("%s is custom-0, and illegal in U-mode", (name, bits) => {
  expect(word(name, { rd: 10, rs1: 10, rs2: 11 })).toBe(bits);
  const rig = timedPage();
  expect(rig.user(bits, { a0: PAGE, a1: 99 })).toMatchObject({ cause: 2, value: bits });
  expect(rig.supervisor("getex", PAGE)).toBe(EX);
});

test("a program cannot switch the extension off", () => {
  const rig = timedPage();
  expect(rig.user(word("csrrw", { imm: 0x5c0 }))?.cause).toBe(2);
  expect(rig.hart.csrs.scheme).toBe(1);
});
