import { expect, it } from "vitest";
import { ANY, FOREVER, PRIVATE, PUPPET, READ, WITHIN, WRITE } from "../../support/puppet.ts";
import { acrossExpiry, EXPIRY, KILLED, mapSecret, PAGE, S, underEachScheme } from "./stage.ts";

underEachScheme("other processes and subjects", (start) => {
  it("fork", () => {
    const parent = start();
    const [file, address] = [parent.open("/secret"), mapSecret(parent, PRIVATE)];
    const attempt = () => {
      const child = parent.fork();
      return [child.read(file, 1), child.load(address)];
    };
    expect(acrossExpiry(parent, attempt)).toEqual([
      ["s", S],
      ["ETIME", KILLED],
    ]);
  });

  it("a descriptor kept across execve", () => {
    const puppet = start();
    const file = puppet.open("/secret");
    puppet.must("execve", "/run/test", 0, 0);
    expect(acrossExpiry(puppet, () => puppet.read(file, 1))).toEqual(["s", "ETIME"]);
  });

  it("su to a subject whose access ends sooner", () => {
    const puppet = start();
    const [file, address] = [puppet.open("/secret"), mapSecret(puppet)];
    puppet.load(address);
    puppet.must("become", "alice");
    expect(acrossExpiry(puppet, () => [puppet.read(file, 1), puppet.load(address)], 5)).toEqual([
      ["s", S],
      ["ETIME", KILLED],
    ]);
  });

  it("su, and then fork and execve", () => {
    const parent = start();
    parent.must("become", "alice");
    const puppet = parent.fork();
    puppet.must("execve", "/run/test", 0, 0);
    const address = mapSecret(puppet);
    expect(acrossExpiry(puppet, () => puppet.load(address), 5)).toEqual([S, KILLED]);
  });

  it.each([
    ["delete_grant", "alice", "/secret", READ],
    ["delete_subject", "alice"],
  ] as const)("%s ends the access of another process at once", (name, ...args) => {
    const admin = start();
    const puppet = admin.fork();
    puppet.must("become", "alice");
    const [file, address] = [puppet.open("/secret"), mapSecret(puppet)];
    expect([puppet.read(file, 1), puppet.load(address)]).toEqual(["s", S]);
    admin.must(name, ...args);
    expect([puppet.read(file, 1), puppet.load(address)]).toEqual(["ETIME", KILLED]);
  });

  it("su to a subject without access, who cannot su back", () => {
    const puppet = start();
    const [file, address] = [puppet.open("/secret"), mapSecret(puppet)];
    expect([puppet.read(file, 1), puppet.load(address)]).toEqual(["s", S]);
    puppet.must("become", "bob");
    expect([puppet.call("become", "root"), puppet.read(file, 1), puppet.load(address)]).toEqual([
      "EPERM",
      "ETIME",
      KILLED,
    ]);
  });

  it.each([
    ["set_label", "/secret", 0, 7],
    ["set_subject", "root", 0, 7],
  ] as const)("%s shortens the access of another process", (name, ...args) => {
    const admin = start();
    const puppet = admin.fork();
    const [file, address] = [puppet.open("/secret"), mapSecret(puppet)];
    puppet.load(address);
    admin.must(name, ...args);
    expect(acrossExpiry(puppet, () => [puppet.read(file, 1), puppet.load(address)], 7)).toEqual([
      ["s", S],
      ["ETIME", KILLED],
    ]);
  });

  it("a revoked grant stays ended when the policy is put back", () => {
    const admin = start();
    const puppet = admin.fork();
    const [file, address] = [puppet.open("/secret"), mapSecret(puppet)];
    expect([puppet.read(file, 1), puppet.load(address)]).toEqual(["s", S]);
    for (const to of [0, WITHIN]) admin.must("set_grant", "root", "/secret", READ, to, ANY, ANY);
    expect([puppet.read(file, 1), puppet.load(address)]).toEqual(["ETIME", KILLED]);
  });

  it("a file that is labelled while it is open", () => {
    const puppet = start({ files: { "/plain": "secret" } });
    const file = puppet.open("/plain");
    const address = puppet.map(file);
    expect([puppet.read(file, 1), puppet.load(address)]).toEqual(["s", S]);
    puppet.must("set_label", "/plain", 0, EXPIRY);
    expect([puppet.read(file, 1), puppet.load(address)]).toEqual(["ETIME", KILLED]);
  });

  it("delete_label lifts the end of access that is live, and not of access that has ended", () => {
    const root = start();
    const alice = root.fork();
    alice.must("become", "alice");
    const [live, ended] = [root.open("/secret"), alice.open("/secret")];
    root.goTo(5);
    root.must("delete_label", "/secret");
    root.goTo(EXPIRY);
    expect([root.read(live), alice.read(ended)]).toEqual(["secret", "ETIME"]);
  });

  it("only root changes the policy", () => {
    const root = start();
    const alice = root.fork();
    alice.must("become", "alice");
    const attempts = (puppet) => [
      puppet.call("set_label", "/secret", 0, FOREVER),
      puppet.call("set_subject", "alice", 0, FOREVER),
      puppet.call("set_grant", "alice", "/secret", READ, ANY, ANY, ANY),
      puppet.call("delete_grant", "alice", "/secret", READ),
      puppet.call("delete_label", "/secret"),
      puppet.call("delete_subject", "bob"),
    ];
    expect([attempts(alice), attempts(root)]).toEqual([Array(6).fill("EPERM"), Array(6).fill(0)]);
  });

  it("a program's own code and data, whatever mprotect makes of them", () => {
    const parent = start({ content: PUPPET, modes: "x" });
    const puppet = parent.fork();
    puppet.must("execve", "/secret", 0, 0);
    puppet.must("mprotect", puppet.scratch, PAGE, READ | WRITE);
    expect(puppet.call("expiry", puppet.scratch)).toBe(EXPIRY);
    expect(acrossExpiry(puppet, () => puppet.call("now"))).toEqual([EXPIRY - 1, KILLED]);
  });

  it("a program that executes a file cannot open it without r", () => {
    const outcomes = ["rx", "x"].map((modes) => {
      const puppet = start({ content: PUPPET, modes });
      puppet.must("execve", "/secret", 0, 0);
      return puppet.call("openat", 0, "/secret", 0);
    });
    expect(outcomes).toEqual([3, "EACCES"]);
  });
});
