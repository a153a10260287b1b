import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { encodePhi } from "../../../kernel/temporal/phi.ts";
import { readPolicy } from "../../../kernel/temporal/policy-file.ts";
import { MODEL_RELATIONS, modelAllows } from "../../support/temporal-model.ts";

const EXAM = readFileSync(new URL("../../../examples/exam.toml", import.meta.url), "utf8");

function read(file: string | Uint8Array) {
  const bytes = typeof file === "string" ? Buffer.from(file) : file;
  return readPolicy("p.toml", bytes, (path) => new TextEncoder().encode(`bytes of ${path}`));
}

function withGrants(...grants: string[]) {
  return `objects."/f".interval = [0, 9]\n${grants.map((grant) => `[[grants]]\nobject = "/f"\n${grant}\n`).join("")}`;
}

const OPEN = 'subject = "root"\nto = "any"\nts = "any"\nso = "any"';

describe("the exam example", () => {
  const { subjects, objects, grants } = read(EXAM);

  test("gives alice the paper's phi", () => {
    expect(grants[0]).toMatchObject({ subject: "alice", object: "/exam.txt", modes: 1 });
    expect(encodePhi(grants[0].phi)).toBe(0x0414_0404_0302);
  });

  test("opens at the ticks that its comments name", () => {
    const allowed = (index: number) =>
      [0, 19, 20, 59, 60, 89, 90, 1e6].filter((tick) =>
        modelAllows({ subject: subjects[index].interval, object: objects[0].interval, phi: grants[index].phi }, tick),
      );
    expect(allowed(0)).toEqual([20, 59]);
    expect(allowed(1)).toEqual([90, 1e6]);
  });
});

test("the manual's example is a valid policy", () => {
  const manual = readFileSync(new URL("../../../docs/policy.md", import.meta.url), "utf8");
  expect(read(manual.split(/```(?:toml)?/)[1]).grants).toHaveLength(1);
});

test("an empty file is an empty policy", () => {
  expect(read("")).toEqual({ subjects: [], objects: [], grants: [] });
});

test("an interval can end at the last tick or never, and root can have one", () => {
  expect(read('[subjects]\nroot.interval = [0, 0xFFFFF000]\nbob.interval = [7, "forever"]').subjects).toEqual([
    { name: "root", interval: { start: 0, end: 0xffff_f000 }, line: 2 },
    { name: "bob", interval: { start: 7, end: 0xffff_ffff }, line: 3 },
  ]);
});

test("content comes from text or from source, and is absent without either", () => {
  const { objects } = read(`[objects]
    "/text" = { interval = [0, 1], text = "é" }
    "/empty" = { interval = [0, 1], text = "" }
    "/source" = { interval = [0, 1], source = "../a.bin" }
    "/${"n".repeat(255)}" = { interval = [0, 1] }`);
  const contents = objects.map(({ content }) => content && Buffer.from(content).toString());
  expect(contents).toEqual(["é", "", "bytes of ../a.bin", undefined]);
});

test.each([
  ...Object.keys(MODEL_RELATIONS).map((name, bit) => [`"${name}"`, 1 << bit] as const),
  ...Object.keys(MODEL_RELATIONS).map((name, bit) => [`"${name.toUpperCase()}"`, 1 << bit] as const),
  ..."= fi f si S mi m oi o di d > <".split(" ").map((symbol, bit) => [`"${symbol}"`, 1 << bit] as const),
  ['"Within"', 0x0415],
  ['"any"', 0x1fff],
  ['["before", "within", "during"]', 0x1415],
])("%s is the subfield %i", (names, bits) => {
  const { grants } = read(withGrants(`subject = "root"\nmodes = "r"\nto = "meets"\nts = "after"\nso = ${names}`));
  expect(grants[0].phi).toEqual({ to: 0x40, ts: 0x800, so: bits });
});

test("each mode can have a grant of its own, with the letters in any order", () => {
  const { grants } = read(withGrants(`modes = "xr"\n${OPEN}`, `modes = "w"\n${OPEN}`));
  expect(grants.map(({ modes }) => modes)).toEqual([5, 2]);
});

test("a grant that can never hold is legal", () => {
  const { grants } = read(withGrants('subject = "root"\nmodes = "r"\nto = "includes"\nts = "any"\nso = "any"'));
  expect(grants).toHaveLength(1);
});

test.each(["__proto__", "constructor", "toString", "zoë"])("%s is a name like any other", (name) => {
  const grant = withGrants(`modes = "r"\n${OPEN.replace("root", name)}`);
  expect(() => read(grant)).toThrow(`unknown subject "${name}"`);
  const policy = read(`subjects."${name}".interval = [1, 2]\n${grant}`);
  expect(policy.subjects).toEqual([{ name, interval: { start: 1, end: 2 }, line: 1 }]);
  expect(policy.grants[0].subject).toBe(name);
});

test.each([
  ["NFC", "NFD"],
  ["NFD", "NFC"],
])("a name declared in %s is found by a grant in %s", (declared, used) => {
  const names = 'subjects."zoë".interval = [1, 2]\nobjects."/é".interval = [1, 2]\n';
  const grant = `[[grants]]\nobject = "/é"\nmodes = "r"\n${OPEN.replace("root", "zoë")}`;
  const { subjects, grants } = read(names.normalize(declared) + grant.normalize(used));
  expect(subjects[0].name).toBe("zoë");
  expect(grants[0]).toMatchObject({ subject: "zoë", object: "/é".normalize(declared), line: 3 });
  expect(() => read(`${names}subjects."zoe\u0308".interval = [1, 9]`)).toThrow("is there twice (see line 1)");
});

const ACCENTED = EXAM.replace("A page", "Une pagé 🕐");

test.each([
  ["a byte-order mark", Buffer.from(`\ufeff${ACCENTED}`)],
  ["CRLF", Buffer.from(ACCENTED.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(ACCENTED.replaceAll("\n", "\r"))],
  ["UTF-16LE and CRLF", Buffer.from(`\ufeff${ACCENTED.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${ACCENTED}`, "utf16le").swap16()],
  ["unmarked UTF-16LE", Buffer.from(ACCENTED, "utf16le")],
  ["unmarked UTF-16BE", Buffer.from(ACCENTED, "utf16le").swap16()],
])("a file saved with %s gives the same policy", (_, bytes) => {
  expect(read(bytes)).toEqual(read(ACCENTED));
});
