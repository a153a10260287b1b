import { describe, expect, test } from "vitest";
import { SCHEMES } from "../../../kernel/temporal/schemes.ts";
import { secretPolicy } from "../../support/policies.ts";
import { ANY, AT_FDCWD, READ, startPuppet, WITHIN } from "../../support/puppet.ts";

const [EQUALS, FINISHES, STARTS] = [1, 4, 16];
const S = "s".charCodeAt(0);

describe.each(SCHEMES)("scheme %s", (scheme) => {
  /** `/secret` is labelled [0, 10), and root may read it when now has one of the relations `to`. */
  function setUp(to: number) {
    const root = startPuppet({ scheme, policy: secretPolicy() });
    root.must("set_grant", "root", "/secret", READ, to, ANY, ANY);
    return { root, reader: root.fork() };
  }

  test(`a mapping left untouched between two windows ${scheme === "2" ? "works again" : "stays dead"}`, () => {
    const { reader } = setUp(STARTS | FINISHES);
    const descriptor = reader.open("/secret");
    const [touched, fresh] = [reader.map(descriptor), reader.map(descriptor)];
    expect(reader.load(touched)).toBe(S);
    const inGap = reader.fork();
    reader.goTo(5);
    expect([reader.call("expiry", touched), inGap.load(touched)]).toEqual(["EFAULT", "signal 11"]);
    const [second, late] = [reader.fork(), reader.fork()];
    reader.goTo(9);
    expect(reader.read(descriptor)).toBe("ETIME");
    expect([reader.call("expiry", touched), reader.load(touched), second.load(fresh)]).toEqual(
      scheme === "2" ? [10, S, S] : ["EFAULT", "signal 11", "signal 11"],
    );
    late.goTo(10);
    expect(late.load(touched)).toBe("signal 11");
  });

  test("a change of policy in the gap leaves no old graph to work again", () => {
    const { root, reader } = setUp(STARTS | FINISHES);
    const page = reader.map(reader.open("/secret"));
    reader.load(page);
    root.goTo(5);
    root.must("set_grant", "root", "/secret", READ, STARTS, ANY, ANY);
    root.goTo(9);
    expect(reader.load(page)).toBe("signal 11");
  });

  test("a duration request is granted only if phi holds for all of it, and ends with it", () => {
    const { reader } = setUp(WITHIN);
    const openFor = (ticks: number) => reader.call("open_for", AT_FDCWD, "/secret", 0, ticks);
    reader.goTo(3);
    expect([openFor(0), openFor(8), openFor(-1), openFor(7)]).toEqual(["EINVAL", "EACCES", "EACCES", 3]);
    const descriptor = openFor(2) as number;
    const page = reader.map(descriptor);
    reader.goTo(4);
    expect([reader.call("expiry", page), reader.load(page), reader.read(descriptor)]).toEqual([5, S, "secret"]);
    reader.goTo(5);
    expect([reader.read(descriptor), reader.load(page)]).toEqual(["ETIME", "signal 11"]);
  });

  test("a duration can have a relation that now never has, and a change of policy decides it afresh", () => {
    const { root, reader } = setUp(EQUALS);
    expect(reader.call("openat", AT_FDCWD, "/secret", 0)).toBe("EACCES");
    const page = reader.map(reader.must("open_for", AT_FDCWD, "/secret", 0, 10));
    root.goTo(5);
    root.must("set_grant", "root", "/secret", READ, WITHIN, ANY, ANY);
    expect(reader.load(page)).toBe(S);
    root.must("set_label", "/secret", 0, 9);
    expect(reader.load(page)).toBe("signal 11");
  });

  test("the audit trail has each grant, refusal, change, expiry and revocation", () => {
    const { root, reader } = setUp(WITHIN);
    const from = root.guest.events.length;
    const descriptor = reader.open("/secret");
    root.must("set_label", "/secret", 0, 4);
    const page = reader.map(descriptor);
    root.goTo(4);
    reader.call("openat", AT_FDCWD, "/secret", 0);
    reader.read(descriptor);
    reader.call("write", 1, page, 1);
    reader.load(page);
    root.must("set_label", "/secret", 0, 20);
    root.open("/secret");
    root.must("set_grant", "root", "/secret", READ, 0, 0, 0);
    expect(
      root.guest.events
        .slice(from)
        .map(({ kind }) => kind)
        .join(" "),
    ).toBe(
      "granted label-set revised mapped refused expired expired expired killed label-set granted grant-set revoked",
    );
  });
});
