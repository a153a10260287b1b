import { expect, it } from "vitest";
import { freshStore } from "../../../kernel/servers/storage/examine.ts";
import { MOMENTS_PER_TICK } from "../../../machine/clock.ts";
import { AT_FDCWD, O_CREAT, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY, startPuppet } from "../../support/puppet.ts";
import {
  acrossExpiry,
  contentAfterwards,
  EXPIRY,
  KILLED,
  mapSecret,
  PAGE,
  policyFor,
  S,
  underEachScheme,
  X,
} from "./stage.ts";

const open = (puppet, path, flags = O_RDONLY) => puppet.call("openat", AT_FDCWD, path, flags);
const link = (puppet, from, to) => puppet.call("linkat", AT_FDCWD, from, AT_FDCWD, to, 0);
const rename = (puppet, from, to) => puppet.call("renameat2", AT_FDCWD, from, AT_FDCWD, to, 0);
const unlink = (puppet, path) => puppet.call("unlinkat", AT_FDCWD, path, 0);

/** What the file holds, or why it cannot be opened. */
function cat(puppet, path) {
  const file = open(puppet, path);
  return typeof file === "string" ? file : puppet.read(file);
}

underEachScheme("names", (start) => {
  it("open", () => {
    const puppet = start();
    const bob = puppet.fork();
    bob.must("become", "bob");
    expect(acrossExpiry(puppet, () => [cat(puppet, "/secret"), cat(bob, "/secret")])).toEqual([
      ["secret", "EACCES"],
      ["EACCES", "EACCES"],
    ]);
  });

  it.each([
    ["open for writing", (puppet) => open(puppet, "/secret", O_WRONLY)],
    ["O_TRUNC with O_WRONLY", (puppet) => open(puppet, "/secret", O_WRONLY | O_CREAT | O_TRUNC)],
    ["O_TRUNC with O_RDONLY", (puppet) => open(puppet, "/secret", O_RDONLY | O_TRUNC)],
    ["unlink", (puppet) => unlink(puppet, "/secret")],
    ["link", (puppet) => link(puppet, "/secret", "/alias")],
    ["rename", (puppet) => rename(puppet, "/secret", "/alias")],
    ["rename over it", (puppet) => rename(puppet, "/plain", "/secret")],
  ])("%s needs w at that tick", (_, change) => {
    expect(change(start({ start: EXPIRY - 1 }))).toBeTypeOf("number");
    for (const stage of [{ start: EXPIRY }, { modes: "rx" }]) {
      const puppet = start(stage);
      expect([change(puppet), contentAfterwards(puppet)]).toEqual(["EACCES", "secret"]);
    }
  });

  it.each([
    ["link", link],
    ["rename", rename],
  ])("a name made by %s has the label", (_, name) => {
    const puppet = start();
    name(puppet, "/secret", "/tmp/alias");
    expect(acrossExpiry(puppet, () => cat(puppet, "/tmp/alias"))).toEqual(["secret", "EACCES"]);
  });

  it("a file whose folder is renamed has the label", () => {
    const puppet = start({ policy: policyFor("r", "/a/secret"), files: { "/a/secret": "secret" } });
    rename(puppet, "/a", "/b");
    expect(acrossExpiry(puppet, () => cat(puppet, "/b/../b/secret"))).toEqual(["secret", "EACCES"]);
  });

  it("a removed file keeps its label while it is open or mapped", () => {
    const puppet = start();
    const [file, address] = [puppet.open("/secret"), mapSecret(puppet)];
    expect(unlink(puppet, "/secret")).toBe(0);
    // Any change of policy has each grant decided afresh.
    puppet.must("set_subject", "carol", 0, 1);
    expect(acrossExpiry(puppet, () => [puppet.read(file, 1), puppet.load(address)])).toEqual([
      ["s", S],
      ["ETIME", KILLED],
    ]);
  });

  it("a file in /run", () => {
    const puppet = start({ policy: policyFor("rw", "/run/secret"), files: { "/run/secret": "secret" } });
    expect(link(puppet, "/run/secret", "/run/alias")).toBe(0);
    expect(acrossExpiry(puppet, () => cat(puppet, "/run/alias"))).toEqual(["secret", "EACCES"]);
  });

  it("the log has names and ticks, and none of the content", () => {
    const parent = start({ content: "quintessence" });
    const puppet = parent.fork();
    const address = mapSecret(puppet);
    acrossExpiry(puppet, () => puppet.load(address));
    const log = Buffer.from(parent.peek(parent.scratch, parent.must("read_log", parent.scratch, 8 * PAGE))).toString();
    expect(log).toMatch(/\[10\].*\/secret/);
    expect(log + parent.guest.errors).not.toContain("quint");
  });
});

underEachScheme("the disk", (start, scheme) => {
  it("a reused disk block holds zeros", () => {
    const puppet = start({ content: "s".repeat(PAGE) });
    const file = puppet.open("/tmp/new", O_CREAT | O_RDWR);
    expect(cat(puppet, "/secret")).toBe("s".repeat(PAGE));
    puppet.open("/secret", O_WRONLY | O_TRUNC);
    puppet.goTo(EXPIRY);
    puppet.write(file, "X");
    puppet.must("ftruncate64", file, PAGE, 0);
    expect(puppet.read(file)).toBe("\0".repeat(PAGE - 1));
  });

  it("what was cut from a file does not come back when it grows", () => {
    const puppet = start();
    const file = puppet.open("/secret", O_RDWR);
    for (const size of [1, 6]) puppet.must("ftruncate64", file, size, 0);
    expect(puppet.read(file)).toBe("s\0\0\0\0\0");
  });

  const reboot = (disk, setup = {}) => startPuppet({ scheme, emptyBin: true, disk, ...setup });

  it("a reboot with an earlier start, and without the policy", () => {
    const disk = freshStore();
    const attempt = (tick) => {
      reboot(disk).goTo(tick);
      return cat(reboot(disk, { start: 0 }), "/secret");
    };
    start({ disk });
    expect([attempt(EXPIRY - 1), attempt(EXPIRY)]).toEqual(["secret", "EACCES"]);
  });

  it.each(["event", "output"])("a power cut at the first %s of a tick", (channel) => {
    const outcomes = [EXPIRY - 1, EXPIRY].map((tick) => {
      const disk = freshStore();
      const cuts = [];
      const puppet = start({ disk, host: { output() {}, [channel]: () => cuts.push(new Map(disk.blocks)) } });
      cuts.length = 0;
      puppet.guest.system.clock.advanceTo(tick * MOMENTS_PER_TICK);
      if (channel === "event") open(puppet, "/secret");
      else puppet.write(1, "X");
      return cat(reboot(Object.assign(freshStore(), { blocks: cuts[0] })), "/secret");
    });
    expect(outcomes).toEqual(["secret", "EACCES"]);
  });

  it("stores to a shared mapping outlast its expiry and a reboot", () => {
    const disk = freshStore();
    const puppet = start({ disk });
    const address = mapSecret(puppet);
    let next = address;
    acrossExpiry(puppet, () => puppet.store(next++, X));
    expect(contentAfterwards(reboot(disk))).toBe("Xecret");
  });

  it("a program in /bin that a boot upgrades has the label, and so has a link to the old one", () => {
    const disk = freshStore();
    link(reboot(disk, { policy: policyFor("rw", "/bin/tool"), files: { "/bin/tool": "old" } }), "/bin/tool", "/alias");
    const puppet = reboot(disk, { files: { "/bin/tool": "new" } });
    expect(acrossExpiry(puppet, () => [cat(puppet, "/bin/tool"), cat(puppet, "/alias")])).toEqual([
      ["new", "old"],
      ["EACCES", "EACCES"],
    ]);
  });
});
