import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { explain, formatExplanation } from "../../../kernel/temporal/explain.ts";
import { Matrix } from "../../../kernel/temporal/matrix.ts";
import { Guest, runProgram } from "../../support/system.ts";
import { graphs, HORIZON, modelAllowsRequest, modelRelation, systemGraph } from "../../support/temporal-graphs.ts";

const question = { subject: "alice", object: "/exam.txt", modes: 1 };

test("the answer, the relations and every later change are those of the model", () => {
  const durations = fc.constantFrom(undefined, 1, 2, 3, 7, Infinity);
  fc.assert(
    fc.property(graphs, fc.nat(HORIZON - 4), durations, (graph, tick, length) => {
      const allows = (start: number) => modelAllowsRequest(graph, { start, end: start + (length ?? 1) });
      const now = { start: tick, end: tick + (length ?? 1) };
      const duration = length === Infinity ? 0xffff_ffff : length;
      const answer = explain({ ...question, tick, duration }, () => systemGraph(graph));
      if (answer.kind !== "labelled") throw new Error("it has a label");
      expect(answer.allowed).toBe(allows(tick));
      const later = Array.from({ length: HORIZON }, (_, index) => tick + 1 + index);
      expect(answer.changes).toEqual(later.filter((start) => allows(start) !== allows(start - 1)));
      const [{ comparisons }] = answer.entries;
      if (comparisons.length === 0) return void expect(graph.phi).toEqual({ to: 0, ts: 0, so: 0 });
      expect(comparisons.map(({ actual }) => actual)).toEqual([
        modelRelation(now, graph.object),
        modelRelation(now, graph.subject),
        modelRelation(graph.subject, graph.object),
      ]);
      expect(comparisons.every(({ holds }) => holds)).toBe(allows(tick));
    }),
    { seed: 5, numRuns: 1500 },
  );
});

test("each mode is explained by its own grant", () => {
  const matrix = new Matrix();
  matrix.setLabel("f", { start: 10, end: 20 });
  matrix.setGrant("root", "f", 1, { to: 0x1fff, ts: 0x1fff, so: 0x1fff });
  matrix.setGrant("root", "f", 2, { to: 0x0010, ts: 0x1fff, so: 0x1fff });
  const answer = explain({ subject: "root", object: "f", modes: 7, tick: 12 }, (modes) =>
    matrix.graph("root", "f", modes),
  );
  expect(formatExplanation(answer)).toContain("Decided by to of the grant for w; the lack of a grant for x.");
});

describe("why", () => {
  const policy = `
    subjects.alice.interval = [5, 15]
    subjects.bob.interval = [0, "forever"]
    objects."/exam.txt".interval = [10, 20]
    grants = [{ subject = "alice", object = "/exam.txt", modes = "r", to = "within", ts = "within", so = "any" }]`;
  const guest = new Guest({ policy, start: 7, files: { "/plain": "text" } });

  test.each([
    ["su alice why /exam.txt", /^refused: alice asks for r on \/exam.txt at tick 7\n.*Decided by to of/s],
    ["su alice why /exam.txt", /Next: allowed from tick 10, then refused from tick 15/],
    ["su alice why /exam.txt 12", /^allowed: .* at tick 12/],
    ["su alice why /exam.txt +3", /^allowed: .* at tick 10/],
    ["su alice why /exam.txt r 0", /^refused: .* at tick 0/],
    ["su alice why /exam.txt now", /^refused: .* at tick 7/],
    ["su alice why /exam.txt wr 12", /lack of a grant for w\./],
    ["su bob why /exam.txt 12", /^refused: bob .*no grant for r/s],
    ["why /exam.txt 12", /^refused: root /],
    ["su bob why /plain rx", /^allowed: .*no label/s],
    ["su bob why /plain w", /^refused: .*only root writes outside \/tmp and \/home\/bob/s],
    ["su bob why /dev/null w", /^allowed/],
    ["why /plain w", /^allowed/],
    ["why", /^usage: why FILE/],
    ["why a r 1 2", /^usage: why FILE/],
    ["why /missing", /^why: \/missing: No such file/i],
    ["why /tmp", /^why: \/tmp: Is a directory/i],
    ["why /plain q", /MODES must be letters of rwx/],
    ["why /plain r soon", /soon: not a tick/],
    ["why /plain forever", /the clock stops before that tick/],
  ])("%s", (line, expected) => expect(guest.command(line)).toMatch(expected));

  test.each([
    ["a buffer that is too small", 1, "la a3, path", 8, 34],
    ["a bad buffer", 1, "li a3, 0", 4096, 14],
    ["no modes", 0, "la a3, path", 8, 22],
    ["unknown modes", 8, "la a3, path", 8, 22],
  ])("the call refuses %s", (_, modes, buffer, size, errno) => {
    const source = `.data\npath: .asciz "/bin/sh"\n.text
      main: la a0, path; li a1, ${modes}; li a2, 0; ${buffer}; li a4, ${size}
      call explain_access; neg a0, a0; tail exit`;
    expect(runProgram(source).status).toBe(errno);
  });
});
