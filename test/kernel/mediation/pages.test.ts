import { expect, it } from "vitest";
import { ANY, AT_FDCWD, EXECUTE, FIXED, O_RDWR, PRIVATE, READ, SHARED, WRITE } from "../../support/puppet.ts";
import {
  acrossExpiry,
  codeOf,
  contentAfterwards,
  EXPIRY,
  KILLED,
  mapAnonymous,
  mapSecret,
  PAGE,
  routineOf,
  S,
  underEachScheme,
  X,
} from "./stage.ts";

const SECR = 0x72636573;
const [STARTS, FINISHES] = [0x10, 0x04];
const SMALL_MEMORY = 32 * PAGE;

underEachScheme("a program's own accesses", (start) => {
  it("load", () => {
    const puppet = start();
    const address = mapSecret(puppet);
    expect(acrossExpiry(puppet, () => puppet.load(address))).toEqual([S, KILLED]);
    expect(puppet.guest.errors).toContain("access to /secret expired");
  });

  it("store: the one before the expiry is kept, and the one at it is not done", () => {
    const parent = start();
    const puppet = parent.fork();
    const address = mapSecret(puppet);
    let next = address;
    expect(acrossExpiry(puppet, () => puppet.store(next++, X))).toEqual([address, KILLED]);
    expect(contentAfterwards(parent)).toBe("Xecret");
  });

  it.each(["munmap", "exit_group", "now"] as const)(
    "stores are kept when the first call after expiry is %s",
    (name) => {
      const parent = start();
      const puppet = parent.fork();
      const address = mapSecret(puppet);
      puppet.goTo(EXPIRY - 1);
      puppet.store(address + 1, X);
      puppet.goTo(EXPIRY);
      puppet.call(name, address, PAGE);
      expect(contentAfterwards(parent)).toBe("sXcret");
    },
  );

  it("fetch", () => {
    const puppet = start({ content: codeOf("li a0, 42") });
    const address = puppet.map(puppet.open("/secret"), READ | EXECUTE);
    expect(acrossExpiry(puppet, () => puppet.jump(address))).toEqual([42, KILLED]);
  });

  it("a loop that never enters the kernel is stopped at the very tick", () => {
    const parent = start({ tick: 1000 });
    const puppet = parent.fork();
    const address = mapSecret(puppet);
    puppet.jump(routineOf(puppet, `li t0, ${address}; 1: lbu t1, 0(t0); j 1b`));
    const expired = puppet.guest.events.filter(({ kind }) => kind === "expired");
    expect([puppet.outcome, expired.map(({ tick }) => tick)]).toEqual([KILLED, [EXPIRY]]);
  });

  it.each([
    ["amoadd.w a0, t1, (t0)", SECR, "tecret"],
    ["lr.w a0, (t0)", SECR, "secret"],
    ["lr.w t2, (t0); add t2, t2, t1; sc.w a0, t2, (t0)", 0, "tecret"],
    ["sc.w a0, t1, (t0)", 1, "secret"],
  ])("atomics: %s", (lines, result, content) => {
    const parent = start();
    const puppet = parent.fork();
    const routine = routineOf(puppet, `li t0, ${mapSecret(puppet)}; li t1, 1; ${lines}`);
    expect(acrossExpiry(puppet, () => puppet.jump(routine))).toEqual([result, KILLED]);
    expect(contentAfterwards(parent)).toBe(content);
  });

  /** Three pages, of which the middle one is the file's and the others are shared and untimed. */
  function sandwich(puppet, modes = READ | WRITE) {
    const address = mapAnonymous(puppet, 3 * PAGE, SHARED) + PAGE;
    return puppet.must("mmap2", address, PAGE, modes, SHARED | FIXED, puppet.open("/secret", O_RDWR), 0);
  }

  it.each([
    [-2, 0x7373_0000],
    [PAGE - 2, 0x7373],
  ])("a load that straddles two pages, at offset %i", (offset, word) => {
    const puppet = start({ content: "s".repeat(PAGE) });
    const routine = routineOf(puppet, `li t0, ${sandwich(puppet) + offset}; lw a0, 0(t0)`);
    expect(acrossExpiry(puppet, () => puppet.jump(routine))).toEqual([word, KILLED]);
  });

  it("a store that straddles two pages writes neither", () => {
    const parent = start();
    const address = sandwich(parent);
    const puppet = parent.fork();
    const routine = routineOf(puppet, `li t0, ${address - 2}; li a7, 2000; ecall; sw a0, 0(t0)`);
    const attempt = () => [puppet.jump(routine), parent.load(address - 2)];
    expect(acrossExpiry(puppet, attempt)).toEqual([
      [EXPIRY - 1, EXPIRY - 1],
      [KILLED, EXPIRY - 1],
    ]);
  });

  it("an instruction that straddles two pages", () => {
    // `ret` in its 32-bit form, of which the file holds only the upper half.
    const puppet = start({ content: Uint8Array.of(0, 0) });
    const address = sandwich(puppet, READ | EXECUTE) - 2;
    puppet.poke(address, Uint8Array.of(0x67, 0x80));
    expect(acrossExpiry(puppet, () => puppet.jump(address))).toEqual([address, KILLED]);
  });

  it("a page first touched after expiry", () => {
    const puppet = start({ content: "s".repeat(2 * PAGE) });
    const address = mapSecret(puppet, SHARED, 2 * PAGE);
    const pages = [address, address + PAGE];
    expect(acrossExpiry(puppet, () => puppet.load(pages.shift()))).toEqual([S, KILLED]);
  });

  it("a page that another process still has the right to", () => {
    const puppet = start();
    const address = mapSecret(puppet);
    const alice = puppet.fork();
    alice.must("become", "alice");
    const attempt = () => [puppet.load(address), alice.load(address), puppet.load(address)];
    expect(acrossExpiry(puppet, attempt, 5)).toEqual([
      [S, S, S],
      [S, KILLED, S],
    ]);
  });

  it("a closed descriptor's mapping", () => {
    const puppet = start();
    const descriptor = puppet.open("/secret");
    const address = puppet.map(descriptor);
    puppet.must("close", descriptor);
    expect(acrossExpiry(puppet, () => puppet.load(address))).toEqual([S, KILLED]);
  });

  it("a private copy", () => {
    const puppet = start();
    const address = mapSecret(puppet, PRIVATE);
    puppet.store(address + 1, X);
    expect(acrossExpiry(puppet, () => puppet.load(address))).toEqual([S, KILLED]);
  });

  it("a private copy that comes back from swap", () => {
    const puppet = start({ memory: SMALL_MEMORY });
    const address = mapSecret(puppet, PRIVATE);
    const ballast = mapAnonymous(puppet, 3 * SMALL_MEMORY);
    puppet.store(address + 1, X);
    function loadFromSwap() {
      puppet.poke(ballast, new Uint8Array(3 * SMALL_MEMORY));
      expect(puppet.thread.process.space.privatePages.get(address).slot).toBeDefined();
      return puppet.load(address);
    }
    expect(acrossExpiry(puppet, loadFromSwap)).toEqual([S, KILLED]);
  });

  it("mprotect does not bring a page back", () => {
    const puppet = start();
    const address = mapSecret(puppet);
    puppet.must("mprotect", address, PAGE, 0);
    const attempt = () => [puppet.call("mprotect", address, PAGE, READ), puppet.load(address)];
    expect(acrossExpiry(puppet, attempt)).toEqual([
      [0, S],
      ["EACCES", KILLED],
    ]);
  });

  it("mprotect and mmap2 add no mode that the grant lacks", () => {
    const outcomes = ["rwx", "r"].map((modes) => {
      const puppet = start({ modes });
      const descriptor = puppet.open("/secret");
      const address = puppet.map(descriptor);
      return [EXECUTE, WRITE].flatMap((mode) => [
        puppet.call("mprotect", address, PAGE, READ | mode),
        puppet.call("mmap2", address, PAGE, READ | mode, SHARED | FIXED, descriptor, 0) === address,
      ]);
    });
    expect(outcomes).toEqual([
      [0, true, "EACCES", false],
      ["EACCES", false, "EACCES", false],
    ]);
  });

  it("a mapping that is made executable ends with the x grant", () => {
    const puppet = start({ content: codeOf("li a0, 42") });
    puppet.must("set_grant", "root", "/secret", EXECUTE, STARTS, ANY, ANY);
    const address = puppet.map(puppet.open("/secret"));
    puppet.must("mprotect", address, PAGE, READ | EXECUTE);
    expect(acrossExpiry(puppet, () => puppet.jump(address), 1)).toEqual([42, KILLED]);
  });

  it("the gap between two windows", () => {
    const puppet = start();
    puppet.must("set_grant", "root", "/secret", READ, STARTS | FINISHES, ANY, ANY);
    const address = mapSecret(puppet);
    expect(acrossExpiry(puppet, () => puppet.load(address), 1)).toEqual([S, KILLED]);
  });

  it("a duration request", () => {
    const puppet = start();
    const file = puppet.must("open_for", AT_FDCWD, "/secret", O_RDWR, 3);
    const address = puppet.map(file);
    expect(puppet.call("open_for", AT_FDCWD, "/secret", O_RDWR, EXPIRY + 1)).toBe("EACCES");
    expect(acrossExpiry(puppet, () => [puppet.read(file, 1), puppet.load(address)], 3)).toEqual([
      ["s", S],
      ["ETIME", KILLED],
    ]);
  });

  it("what is left of a mapping after munmap", () => {
    const puppet = start({ content: "s".repeat(2 * PAGE) });
    const address = mapSecret(puppet, SHARED, 2 * PAGE);
    puppet.must("munmap", address, PAGE);
    expect(acrossExpiry(puppet, () => puppet.load(address + PAGE))).toEqual([S, KILLED]);
  });

  it("a page whose time fields the kernel forgot to set is denied", () => {
    const puppet = start();
    const [usual, forgotten] = [mapSecret(puppet), mapSecret(puppet)];
    const { processor } = puppet.guest.system.kernel;
    const protect = processor.protect.bind(processor);
    processor.protect = (address, grant) => {
      if (address !== forgotten) protect(address, grant);
    };
    const copy = (address) => puppet.call("write", 1, address, 1);
    expect([copy(usual), copy(forgotten)]).toEqual([1, "EFAULT"]);
  });

  it.each(["setex t0, t1", "settc t0, zero", "csrw satp, zero"])("a program cannot execute %s", (line) => {
    const puppet = start();
    const address = mapSecret(puppet);
    expect(puppet.load(address)).toBe(S);
    expect(puppet.jump(routineOf(puppet, `li t0, ${address}; li t1, 99; ${line}`))).toBe("signal 4");
  });
});
