import { expect, it } from "vitest";
import { compose, lendByReply, received } from "../../support/messages.ts";
import { ANY, FOREVER, PRIVATE, PUPPET, READ, SHARED, WITHIN, WRITE } from "../../support/puppet.ts";
import { acrossExpiry, EXPIRY, KILLED, mapAnonymous, mapSecret, PAGE, S, underEachScheme } from "./stage.ts";

const MESSAGE_DATA = 160;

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

underEachScheme("messages and loans", (start) => {
  function pair(stage = {}) {
    const server = start(stage);
    const client = server.fork();
    client.must("become", "bob");
    server.must("listen", "desk");
    return [server, client];
  }

  it.each([
    [EXPIRY - 1, 0, "waiting", "secret"],
    [EXPIRY, "waiting", "EFAULT", ""],
  ])("a message in the mapping, which is received at tick %i", (tick, ...expected) => {
    const content = new Uint8Array(PAGE);
    content[20] = 6;
    content.set(Buffer.from("secret"), MESSAGE_DATA);
    const server = start({ content });
    const client = server.fork();
    server.must("listen", "desk");
    expect(client.call("call", "desk", mapSecret(client))).toBe("waiting");
    server.goTo(tick);
    expect([server.call("receive", server.scratch), client.outcome, received(server).text]).toEqual(expected);
  });

  it.each([
    [EXPIRY - 1, 0],
    [EXPIRY, "EFAULT"],
  ])("a reply into the mapping at tick %i", (tick, outcome) => {
    const server = start({ content: new Uint8Array(PAGE) });
    const client = server.fork();
    server.must("listen", "desk");
    client.call("call", "desk", mapSecret(client));
    server.must("receive", server.scratch);
    server.goTo(tick);
    server.must("reply", compose(server, { sender: client.pid }));
    expect(client.outcome).toBe(outcome);
  });

  it.each([
    ["shared", SHARED],
    ["private", PRIVATE],
  ])("a loan of a %s mapping ends with the lender's grant", (_, flags) => {
    const [lender, borrower] = pair();
    const { address } = lendByReply(lender, "desk", borrower, { address: mapSecret(lender, flags) });
    expect(acrossExpiry(borrower, () => borrower.load(address))).toEqual([S, KILLED]);
  });

  it("a loan ends at its own limit, whatever the policy becomes", () => {
    const [lender, borrower] = pair();
    const loan = { address: mapSecret(lender), until: 7 };
    const [first, second] = [borrower, borrower.fork()];
    const { address } = lendByReply(lender, "desk", first, loan);
    lender.must("set_label", "/secret", 0, 1000);
    const later = lendByReply(lender, "desk", second, loan).address;
    expect(acrossExpiry(lender, () => [first.load(address), second.load(later)], 7)).toEqual([
      [S, S],
      [KILLED, KILLED],
    ]);
  });

  it("a loan that is lent on", () => {
    const [lender, borrower] = pair();
    const third = borrower.fork();
    const { address } = lendByReply(lender, "desk", borrower, { address: mapSecret(lender), until: 7 });
    borrower.must("listen", "friend");
    const loan = lendByReply(borrower, "friend", third, { address });
    expect(acrossExpiry(third, () => third.load(loan.address), 7)).toEqual([S, KILLED]);
  });

  it("a loan ends when the lender's grant is revoked", () => {
    const [lender, borrower] = pair();
    const { address } = lendByReply(lender, "desk", borrower, { address: mapSecret(lender) });
    expect(borrower.load(address)).toBe(S);
    lender.must("set_grant", "root", "/secret", READ, 0, 0, 0);
    expect(borrower.load(address)).toBe(KILLED);
  });

  it("an expired page cannot be lent", () => {
    const [lender, borrower] = pair();
    const address = mapSecret(lender, PRIVATE);
    const [before, after] = acrossExpiry(lender, () => lendByReply(lender, "desk", borrower, { address }));
    expect([before.until, after]).toEqual([EXPIRY, "EFAULT"]);
  });

  it("a loan gives no mode that the lender lacks or keeps back", () => {
    const [lender, borrower] = pair();
    const readOnly = lender.map(lender.open("/secret"));
    expect(lendByReply(lender, "desk", borrower, { address: readOnly, modes: READ | WRITE })).toBe("EACCES");
    const { address } = lendByReply(lender, "desk", borrower, { address: mapSecret(lender) });
    expect([borrower.call("mprotect", address, PAGE, READ | WRITE), borrower.load(address)]).toEqual(["EACCES", S]);
  });

  it("a reused frame holds zeros", () => {
    const puppet = start({ content: "s".repeat(PAGE) });
    const { space } = puppet.thread.process;
    const [address, fresh] = [mapSecret(puppet), mapAnonymous(puppet)];
    expect(puppet.load(address)).toBe(S);
    const { frame } = space.mappedPages.get(address);
    puppet.goTo(EXPIRY);
    puppet.must("munmap", address, PAGE);
    expect(puppet.peek(fresh, PAGE)).toEqual(new Uint8Array(PAGE));
    expect(space.mappedPages.get(fresh).frame).toBe(frame);
  });
});
