import { expect, test } from "vitest";
import { compose, lendByReply, received } from "../../support/messages.ts";
import { secretPolicy } from "../../support/policies.ts";
import { ANONYMOUS, ANY, FOREVER, O_RDWR, PRIVATE, READ, SHARED, startPuppet, WRITE } from "../../support/puppet.ts";

function setUp() {
  const root = startPuppet({ policy: secretPolicy() });
  root.must("set_subject", "alice", 0, FOREVER);
  const [server, client] = [root.fork(), root.fork()];
  server.must("listen", "books");
  client.must("become", "alice");
  return { root, server, client, lend: (loan) => lendByReply(server, "books", client, loan) };
}

test("a call waits for its reply, and each side learns who the other is", () => {
  const { server, client } = setUp();
  expect(server.call("receive", server.scratch)).toBe("waiting");
  expect(client.call("call", "books", compose(client, { text: "ping" }))).toBe("waiting");
  expect(received(server)).toMatchObject({ sender: client.pid, subject: "alice", text: "ping", pages: 0 });
  server.must("reply", compose(server, { sender: client.pid, text: "pong!" }));
  expect([client.outcome, received(client)]).toMatchObject([0, { sender: server.pid, subject: "root", text: "pong!" }]);
  expect(server.call("reply", server.scratch)).toBe("ESRCH");
});

test("calls are received in order, and a server that ends fails those that wait", () => {
  const { root, server, client } = setUp();
  const second = root.fork();
  for (const caller of [client, second]) caller.call("call", "books", compose(caller, {}));
  server.must("receive", server.scratch);
  expect(received(server).sender).toBe(client.pid);
  server.call("exit", 0);
  expect([client.outcome, second.outcome, root.call("listen", "books")]).toEqual(["EPIPE", "ECONNREFUSED", 0]);
});

test("what cannot work is refused", () => {
  const { root, server, client } = setUp();
  expect(client.call("listen", "books")).toBe("EADDRINUSE");
  expect(server.call("call", "books", compose(server, {}))).toBe("EDEADLK");
  expect(client.call("call", "books", compose(client, { text: "x".repeat(353) }))).toBe("EMSGSIZE");
  expect(client.call("call", "books", 0)).toBe("EFAULT");
  client.call("call", "books", compose(client, {}));
  server.must("receive", server.scratch);
  root.must("listen", "impostor");
  expect(root.call("reply", compose(root, { sender: client.pid }))).toBe("ESRCH");
});

test.each([
  [5, 5],
  [FOREVER, 10],
])("a loan until tick %i of a page granted until 10 ends at %i", (until, end) => {
  const { server, client, lend } = setUp();
  const loan = lend({ address: server.map(server.open("/secret")), until });
  client.goTo(end - 1);
  expect([loan.until, client.call("expiry", loan.address), client.load(loan.address)]).toEqual([end, end, 115]);
  client.goTo(end);
  expect(client.load(loan.address)).toBe("signal 11");
});

test.each([
  ["a change of policy", ({ root }) => root.must("set_grant", "root", "/secret", READ, 0, ANY, ANY)],
  ["the lender's su", ({ server }) => server.must("become", "alice")],
])("%s that ends the lender's grant ends a loan, and a loan of that loan", (_, change) => {
  const parties = setUp();
  const { root, server, client, lend } = parties;
  const third = root.fork();
  const loan = lend({ address: server.map(server.open("/secret")) });
  client.must("listen", "resale");
  const second = lendByReply(client, "resale", third, { address: loan.address });
  expect([client.load(loan.address), third.load(second.address)]).toEqual([115, 115]);
  change(parties);
  expect([client.load(loan.address), third.load(second.address)]).toEqual(["signal 11", "signal 11"]);
});

test("a shared page is lent as it is, and a private one as a copy that cannot be written", () => {
  const { server, client, lend } = setUp();
  const shared = server.map(server.open("/secret", O_RDWR), READ | WRITE, SHARED);
  client.store(lend({ address: shared, modes: READ | WRITE }).address, 1);
  expect(server.load(shared)).toBe(1);
  expect(client.call("mprotect", lend({ address: shared }).address, 4096, READ | WRITE)).toBe("EACCES");

  const own = server.map(-1, READ | WRITE, PRIVATE | ANONYMOUS);
  server.store(own, 2);
  expect(lend({ address: own, modes: READ | WRITE })).toBe("EACCES");
  const copy = lend({ address: own, until: 3 });
  server.store(own, 3);
  expect([client.load(copy.address), server.load(own), copy.until]).toEqual([2, 3, 3]);
});

test("nothing is lent that the lender could not touch", () => {
  const { server, lend } = setUp();
  const page = server.map(server.open("/secret"));
  expect([lend({ address: page, modes: READ | WRITE }), lend({ address: page, pages: 2 })]).toEqual([
    "EACCES",
    "EFAULT",
  ]);
  server.goTo(10);
  expect(lend({ address: page })).toBe("EFAULT");
});
