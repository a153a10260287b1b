import { expect, it } from "vitest";
import { ANY, AT_FDCWD, EXECUTE, FIXED, O_RDWR, PRIVATE, READ, SHARED, WRITE } from "../../support/puppet.ts";
import {
  acrossExpiry,
  codeOf,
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

const [STARTS, FINISHES] = [0x10, 0x04];
const SMALL_MEMORY = 32 * PAGE;

underEachScheme("mappings", (start) => {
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
