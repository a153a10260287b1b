import { describe, expect, test } from "vitest";
import { ANY, AT_FDCWD, FOREVER, O_RDWR, READ, startPuppet, WITHIN, WRITE } from "../../../support/puppet.ts";
import { callsOf } from "./calls.ts";

describe("rights", () => {
  /** Alice may write the files called `mine` until tick 10, and may only read `theirs`. */
  function alice() {
    const labelled = { "/lib/mine": READ | WRITE, "/tmp/mine": READ | WRITE, "/tmp/theirs": READ };
    const paths = [...Object.keys(labelled), "/lib/plain", "/tmp/plain"];
    const puppet = startPuppet({ files: Object.fromEntries(paths.map((path) => [path, path])) });
    puppet.must("set_subject", "alice", 0, FOREVER);
    for (const [path, modes] of Object.entries(labelled)) {
      puppet.must("set_label", path, 0, 10);
      puppet.must("set_grant", "alice", path, modes, WITHIN, ANY, ANY);
    }
    puppet.must("become", "alice");
    return { puppet, ...callsOf(puppet) };
  }

  test.each([
    ["/tmp/plain", "/home/alice/new", 0],
    ["/lib/mine", "/tmp/new", 0],
    ["/lib/plain", "/tmp/new", "EACCES"],
    ["/tmp/theirs", "/tmp/new", "EACCES"],
    ["/tmp/plain", "/lib/new", "EACCES"],
    ["/lib/mine", "/lib/new", "EACCES"],
  ])("linking or renaming %s to %s gives %s", (from, to, outcome) => {
    expect([alice().link(from, to), alice().rename(from, to)]).toEqual([outcome, outcome]);
  });

  test("replacing a labelled file needs w and a writable place", () => {
    const { rename } = alice();
    const outcomes = ["/tmp/theirs", "/lib/mine", "/tmp/mine"].map((path) => rename("/tmp/plain", path));
    expect(outcomes).toEqual(["EACCES", "EACCES", 0]);
  });

  test("the label follows the file to its new names, and ends the right to change it", () => {
    const { puppet, link, rename, unlink, contents } = alice();
    const descriptor = puppet.open("/tmp/mine", O_RDWR);
    link("/tmp/mine", "/tmp/twin");
    rename("/tmp/mine", "/tmp/moved");
    expect(contents("/tmp/twin")).toBe("/tmp/mine");
    puppet.goTo(10);
    expect([contents("/tmp/twin"), contents("/tmp/moved"), unlink("/tmp/twin")]).toEqual(Array(3).fill("EACCES"));
    expect([puppet.call("ftruncate64", descriptor, 0, 0), puppet.call("fsync", descriptor)]).toEqual([
      "ETIME",
      "ETIME",
    ]);
  });

  test("anyone may write to /dev/null, and it stays empty", () => {
    const { puppet, create, contents } = alice();
    expect(puppet.write(create("/dev/null") as number, "gone")).toBe(4);
    expect(contents("/dev/null")).toBe("");
  });
});

describe("mounts", () => {
  test("names cannot cross them, move them or change a read-only one", () => {
    const { link, rename, rmdir, unlink, mkdir } = callsOf(startPuppet());
    expect([link("/run/test", "/tmp/x"), rename("/run/test", "/tmp/x")]).toEqual(["EXDEV", "EXDEV"]);
    expect([rmdir("/run"), rename("/run", "/x"), rename("/tmp", "/dev")]).toEqual(Array(3).fill("EBUSY"));
    expect([unlink("/dev/null"), mkdir("/dev/x"), rename("/dev/null", "/dev/x")]).toEqual(Array(3).fill("EROFS"));
  });

  test("`..`, getcwd and listings see one tree", () => {
    const puppet = startPuppet();
    const { mkdir, rename, cwd, list, status } = callsOf(puppet);
    mkdir("/run/a");
    puppet.must("chdir", "/dev/../run/a");
    rename("/run/a", "/run/b");
    expect(cwd()).toBe("/run/b");
    expect(list("../..")).toEqual(expect.arrayContaining([".", "..", "bin", "dev", "run", "tmp"]));
    expect(status("/").links).toBe(list("/").length);
    expect(new Set(["/", "/run", "/dev"].map((path) => status(path).device)).size).toBe(3);
  });
});

describe.each(["/tmp", "/run"])("in %s", (top) => {
  test("a directory has two links, and one for each directory in it", () => {
    const { mkdir, rename, status } = callsOf(startPuppet());
    for (const name of ["a", "b", "a/x", "a/y", "b/y"]) mkdir(`${top}/${name}`);
    expect(status(`${top}/a`).links).toBe(4);
    rename(`${top}/a/y`, `${top}/b/y`);
    expect(["a", "b", "b/y"].map((name) => status(`${top}/${name}`).links)).toEqual([3, 3, 2]);
  });

  test("a listing misses nothing while its entries are being removed", () => {
    const names = Array.from({ length: 50 }, (_, index) => `f${index}`);
    const files = Object.fromEntries(names.map((name) => [`${top}/d/${name}`, ""]));
    const { list, unlink, rmdir } = callsOf(startPuppet({ files }));
    expect(list(`${top}/d`, (name) => unlink(`${top}/d/${name}`))).toEqual([".", "..", ...names]);
    expect(rmdir(`${top}/d`)).toBe(0);
  });

  test("a replaced file lives on while it is open", () => {
    const puppet = startPuppet({ files: { [`${top}/old`]: "old", [`${top}/new`]: "new" } });
    const { rename, contents } = callsOf(puppet);
    const descriptor = puppet.open(`${top}/old`);
    rename(`${top}/new`, `${top}/old`);
    expect([puppet.read(descriptor), contents(`${top}/old`)]).toEqual(["old", "new"]);
  });

  test("truncation keeps a mapping's stores before the new end, and zeroes those after it", () => {
    const puppet = startPuppet({ files: { [`${top}/f`]: "abcdef" } });
    const descriptor = puppet.open(`${top}/f`, O_RDWR);
    const address = puppet.map(descriptor, READ | WRITE);
    for (const offset of [0, 4]) puppet.store(address + offset, 0x58);
    for (const size of [2, 5]) puppet.must("ftruncate64", descriptor, size, 0);
    expect([puppet.load(address + 4), puppet.read(descriptor)]).toEqual([0, "Xb\0\0\0"]);
  });
});

test("directories nest 2,048 deep", () => {
  const puppet = startPuppet({ files: { [`/run${"/d".repeat(2040)}/f`]: "" } });
  puppet.must("chdir", `/run${"/d".repeat(2040)}`);
  const outcomes = Array.from({ length: 8 }, () => puppet.call("mkdirat", AT_FDCWD, "d") || puppet.call("chdir", "d"));
  expect(outcomes).toEqual([...Array(7).fill(0), "ENAMETOOLONG"]);
});
