import { expect, it } from "vitest";
import { compose, lendByReply, received } from "../../support/messages.ts";
import { PRIVATE, READ, SHARED, WRITE } from "../../support/puppet.ts";
import { acrossExpiry, EXPIRY, KILLED, mapAnonymous, mapSecret, PAGE, S, underEachScheme } from "./stage.ts";

const MESSAGE_DATA = 160;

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
    const lendToWrite = (address) => lendByReply(lender, "desk", borrower, { address, modes: READ | WRITE });
    const mappings = [mapSecret(lender), lender.map(lender.open("/secret")), mapSecret(lender, PRIVATE)];
    expect(mappings.map(lendToWrite)).toMatchObject([{ modes: READ | WRITE }, "EACCES", "EACCES"]);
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
