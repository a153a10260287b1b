import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { locator } from "../../../kernel/temporal/policy-file/locate.ts";

// In each document, ▶ marks the place that the path leads to.
test.each([
  ["a dotted key", "a.x = 1\na . ▶b = 2", ["a", "b"]],
  ["a quoted key with a dot", 'a.b = 1\n▶"a.b" = 2', ["a.b"]],
  ["a key with escapes", '▶"\\u0061\\"" = 1', ['a"']],
  ["a literal key", "[t]\n▶'a\\' = 1", ["t", "a\\"]],
  ["an empty key", 'a = ""\n▶"" = 1', [""]],
  ["a key of digits", "[t]\n0.a = 1\n1.▶a = 2", ["t", "1", "a"]],
  ["an inline table", 'a = { b = "}", c = { ▶d = 1 } }', ["a", "c", "d"]],
  ["a list of inline tables", "a = [\n  { b = 1 }, # ], {\n  { ▶b = 2 },\n]", ["a", 1, "b"]],
  ["an item of a nested list", "a = [[1, 2], [], [3,\n ▶4]]", ["a", 2, 1]],
  ["an array of tables", "[[a]]\nb = 1\n[c]\n[[ a ]]\n▶b = 2", ["a", 1, "b"]],
  ["a table in an array of tables", "[[a]]\n[a.b]\n[[a]]\n▶[a.b]", ["a", 1, "b"]],
  ["a table headed after its child", "[a.b]\n▶[a]", ["a"]],
  ["a key after a comment", '# b = "\na = 1 # [t]\n▶b = 2', ["b"]],
  ["a key after a multi-line string", 'a = """\n[t]\nb = \\""" \\\n#"""""\n▶b = 1', ["b"]],
  ["a key after a multi-line literal", "a = '''\nb = 1\\''''\n▶b = 1", ["b"]],
  ["a key after a date", "a = 1979-05-27 07:32:00Z\n▶b = 1", ["b"]],
  ["the table that lacks a key", "a = 1\n  ▶[t]\nb = 1", ["t", "missing"]],
])("finds %s", (_, marked, path) => {
  const toml = marked.replace("▶", "");
  expect(() => parse(toml)).not.toThrow();
  const lines = marked.split("\n");
  const index = lines.findIndex((line) => line.includes("▶"));
  expect(locator(toml)(path)).toMatchObject({ line: index + 1, column: lines[index].indexOf("▶") + 1 });
});
