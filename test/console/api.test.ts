import { expect, test } from "vitest";
import { AssemblyError, assemble, boot, run, start } from "../../console/api/index.ts";
import { secretPolicy } from "../support/policies.ts";

test("run gives a program its arguments and input, and keeps its output and status", () => {
  const program = "main: lw a0, 4(a1); li a7, 4; ecall; li a7, 5; ecall; ret";
  expect(run(program, { args: ["né"], input: "42\n" })).toMatchObject({ output: "né", status: 42, outcome: "exited" });
});

test("a program that loops or waits comes back", () => {
  expect(run("main: j main", { maxInstructions: 1e6 }).outcome).toBe("instruction-limit");
  expect(start("main: li a7, 12; ecall; ret").runUntil().outcome).toBe("waiting");
});

test("a booted system takes commands, and can be inspected", () => {
  const computer = boot({ policy: secretPolicy(), files: { "/tmp/a": "x" } });
  expect(computer.command("cat /tmp/a /secret > /tmp/b; cat /tmp/b")).toBe("xsecret");
  expect(computer.advanceTo(10).command("cat /secret")).toContain("refused");
  expect(computer.file("/tmp/b")).toEqual(new TextEncoder().encode("xsecret"));
  expect(computer.processes().map(({ program }) => program)).toEqual(["/bin/init", "/bin/sh"]);
  expect(computer.events.filter(({ kind }) => kind === "refused")).toMatchObject([{ tick: 10, object: "/secret" }]);
});

test("bad source and bad settings are refused with their cause", () => {
  expect(() => assemble({ "a.s": "adid a0" })).toThrow(AssemblyError);
  expect(() => boot({ memory: 5 })).toThrow("whole pages");
});
