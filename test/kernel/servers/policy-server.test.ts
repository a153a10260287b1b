import { describe, expect, test } from "vitest";
import { freshStore, viewOf } from "../../../kernel/servers/storage/examine.ts";
import { labelsOn, subjectsOn } from "../../../kernel/servers/storage/stored-policy.ts";
import { SCHEMES } from "../../../kernel/temporal/schemes.ts";
import { MemoryStore } from "../../../machine/devices/disk.ts";
import { ANY, AT_FDCWD, FOREVER, O_RDWR, READ, startPuppet, WITHIN, WRITE } from "../../support/puppet.ts";

const PATHS = ["/tmp/a", "/tmp/b"];

function start(setup = {}) {
  const root = startPuppet({ files: Object.fromEntries(PATHS.map((path) => [path, "text"])), ...setup });
  for (const name of ["alice", "bob"]) root.must("set_subject", name, 0, FOREVER);
  for (const path of PATHS) {
    root.must("set_label", path, 0, 10);
    for (const name of ["alice", "bob"]) root.must("set_grant", name, path, READ | WRITE, WITHIN, ANY, ANY);
  }
  return root;
}

/** A process with a descriptor for /tmp/a, and a mapping of it that is in the TLB. */
function reader(root, name, flags = 0) {
  const process = root.fork();
  process.must("become", name);
  const descriptor = process.open("/tmp/a", flags);
  const address = process.map(descriptor);
  const look = () => [process.read(descriptor, 1), process.load(address)];
  process.load(address);
  return { process, look };
}

const [LIVE, ENDED] = [
  ["t", "t".charCodeAt(0)],
  ["ETIME", "signal 11"],
];

describe.each(SCHEMES)("under scheme %s", (scheme) => {
  test("deleting a grant ends what was opened with that mode, by that subject", () => {
    const root = start({ scheme });
    const readers = [reader(root, "alice"), reader(root, "alice", O_RDWR), reader(root, "bob", O_RDWR)];
    root.must("delete_grant", "alice", "/tmp/a", WRITE);
    expect(readers.map(({ look }) => look())).toEqual([LIVE, ENDED, LIVE]);
    expect(root.guest.events).toContainEqual(
      expect.objectContaining({ kind: "grant-deleted", subject: "alice", object: "/tmp/a", modes: "w" }),
    );
  });

  test("deleting a subject reaches a file with no name, and its successor inherits nothing", () => {
    const root = start({ scheme });
    const [alice, bob] = [reader(root, "alice"), reader(root, "bob")];
    root.must("set_grant", "root", "/tmp/a", READ, ANY, ANY, ANY);
    const kept = root.open("/tmp/a");
    bob.process.must("unlinkat", AT_FDCWD, "/tmp/a", 0);
    root.must("delete_subject", "alice");
    root.must("set_subject", "alice", 0, FOREVER);
    expect([alice.look(), bob.look()]).toEqual([ENDED, LIVE]);
    root.must("become", "alice");
    expect([root.read(kept), root.call("openat", AT_FDCWD, "/tmp/b", 0)]).toEqual(["ETIME", "EACCES"]);
  });

  test("deleting a label frees what is live, and revives nothing", () => {
    const root = start({ scheme });
    const [alice, bob] = [reader(root, "alice"), reader(root, "bob")];
    root.must("delete_grant", "bob", "/tmp/a", READ);
    root.must("delete_label", "/tmp/a");
    root.goTo(20);
    expect([alice.look(), bob.look()]).toEqual([LIVE, ENDED]);
    expect(root.guest.events).toContainEqual(expect.objectContaining({ kind: "label-deleted", object: "/tmp/a" }));
  });
});

test("bad requests are refused, and so is everyone but root", () => {
  const root = start();
  expect([
    root.call("delete_subject", "root"),
    root.call("delete_subject", "carol"),
    root.call("delete_subject", 0),
    root.call("delete_label", "/bin/sh"),
    root.call("delete_grant", "carol", "/tmp/a", READ),
    root.call("delete_grant", "alice", "/tmp/a", 0),
    root.call("delete_grant", "alice", "/tmp/a", 8),
    root.call("list_subjects", 0, 1),
    root.call("list_subjects", 0, 0),
  ]).toEqual(["EINVAL", "ESRCH", "EFAULT", "ENODATA", "ESRCH", "EINVAL", "EINVAL", "EFAULT", 3]);
  root.must("become", "alice");
  for (const call of ["delete_subject", "delete_label", "delete_grant", "list_subjects", "list_grants"] as const) {
    expect(root.call(call, "bob", "/tmp/a", READ)).toBe("EPERM");
  }
});

describe("on the disk", () => {
  function policyOn(store) {
    const disk = viewOf(store);
    const grants = labelsOn(disk).map(([{ path }, label]) => [
      path,
      label.grants.map((grant) => `${grant.subject} ${grant.modes}`),
    ]);
    return { subjects: subjectsOn(disk).map(({ name }) => name), grants: Object.fromEntries(grants) };
  }

  test("each deletion is there when its call returns", () => {
    const disk = freshStore();
    const root = start({ disk });
    root.must("delete_grant", "bob", "/tmp/a", WRITE);
    expect(policyOn(disk).grants["/tmp/a"]).toEqual(["alice 3", "bob 1"]);
    root.must("delete_label", "/tmp/b");
    expect(Object.keys(policyOn(disk).grants)).toEqual(["/tmp/a"]);
    root.must("delete_subject", "alice");
    expect(policyOn(disk)).toEqual({ subjects: ["root", "bob"], grants: { "/tmp/a": ["bob 1"] } });
    expect(startPuppet({ disk }).call("become", "alice")).toBe("ESRCH");
  });

  test("no grant outlasts its subject, wherever the power is cut", () => {
    const disk = freshStore();
    const root = start({ disk });
    const cuts = [];
    const write = disk.write.bind(disk);
    disk.write = (block, bytes) => {
      write(block, bytes);
      cuts.push(policyOn(Object.assign(new MemoryStore(disk.blockCount), { blocks: new Map(disk.blocks) })));
    };
    root.must("delete_subject", "alice");
    const without = cuts.filter(({ subjects }) => !subjects.includes("alice"));
    expect(without.length).toBeGreaterThan(0);
    expect(JSON.stringify(without)).not.toContain("alice");
  });
});
