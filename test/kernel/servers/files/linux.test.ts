import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { runProgram } from "../../../support/system.ts";
import { describeWith, FREESTANDING, GCC, QEMU, temporaryFolder, toolOutput } from "../../../support/tools.ts";

describeWith([GCC, QEMU], "the file calls", () => {
  test("give Linux's result for every pair of paths and every kind of descriptor", () => {
    const cwd = temporaryFolder();
    const program = join(cwd, "program");
    const source = fileURLToPath(new URL("errors.c", import.meta.url));
    toolOutput(GCC, [...FREESTANDING, "-O1", "-mno-relax", source, "-o", program]);
    const expected = toolOutput(QEMU, [program], { cwd }).split("\n");
    const actual = runProgram(new Uint8Array(readFileSync(program))).output.split("\n");
    expect(expected.length).toBeGreaterThan(3 * 17 * 17);
    expect(actual).toEqual(expected);
  });
});
