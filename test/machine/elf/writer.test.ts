import fc from "fast-check";
import { expect, test } from "vitest";
import type { Image } from "../../../machine/elf/image.ts";
import { readLines } from "../../../machine/elf/lines.ts";
import { readExecutable, readSections, readSymbols } from "../../../machine/elf/reader.ts";
import { writeElf } from "../../../machine/elf/writer.ts";
import { ADDR2LINE, describeWith, GDB, OBJDUMP, QEMU, READELF, runTool, temporaryFolder } from "../../support/tools.ts";
import { SAMPLE, section } from "./samples.ts";

function inspect(tool: string, args: string[], image: Image = SAMPLE) {
  return runTool(tool, [...args, "program"], { cwd: temporaryFolder({ program: writeElf(image) }) });
}

test("a written program reads back the same", () => {
  const file = writeElf(SAMPLE);
  const { entry } = readExecutable(file);
  expect({ entry, sections: readSections(file), symbols: readSymbols(file), lines: readLines(file) }).toEqual(SAMPLE);
});

test("any lines read back the same", () => {
  const step = fc.record({
    gap: fc.constantFrom(0, 0, 2, 5000),
    size: fc.integer({ min: 1, max: 300 }),
    file: fc.constantFrom("a.s", "/b/ü.s"),
    line: fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1, max: 500_000 })),
  });
  const property = fc.property(fc.array(step), fc.constantFrom(0x10000, 0x8000_0000), (steps, base) => {
    let end = base;
    const lines = steps.map(({ gap, ...rest }) => {
      end += gap + rest.size;
      return { address: end - rest.size, ...rest };
    });
    expect(readLines(writeElf({ ...SAMPLE, lines }))).toEqual(lines);
  });
  fc.assert(property, { seed: 1 });
});

test("neither zeros nor the distance between sections take room in the file", () => {
  const sections = [
    section(".data", 0x10000, Uint8Array.of(1), "w"),
    section(".bss", 0x10004, 1 << 28, "w"),
    section(".after", 0x1001_1000, Uint8Array.of(2), "w"),
    section(".far", 0xffff_f123, Uint8Array.of(3), "w"),
  ];
  const file = writeElf({ entry: 0, sections, symbols: [], lines: [] });
  const loaded = readExecutable(file).segments.map(({ address, fileOffset }) => [
    (address - fileOffset) % 4096,
    file[fileOffset],
  ]);
  expect(loaded).toEqual([1, 2, 3].map((byte) => [0, byte]));
  expect(file.length).toBeLessThan(3 * 4096);
});

describeWith([QEMU], "QEMU", () => {
  test("runs a written program", () => {
    expect(inspect(QEMU, []).status).toBe(42);
  });

  test("runs one whose only variables are zeros", () => {
    const sections = [...SAMPLE.sections.slice(0, 2), section(".bss", 0x12000, 8, "w")];
    expect(inspect(QEMU, [], { ...SAMPLE, sections }).status).toBe(40);
  });
});

describeWith([READELF, OBJDUMP, ADDR2LINE, GDB], "the GNU tools", () => {
  test("find nothing to warn of", () => {
    for (const image of [SAMPLE, { ...SAMPLE, symbols: [], lines: [] }]) {
      const { status, stdout, stderr } = inspect(READELF, ["-a", "-w", "--enable-checks"], image);
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
      expect(stdout).not.toMatch(/warning|corrupt/i);
    }
  });

  test("see a segment for each set of rights, and a stack that cannot be executed", () => {
    const rows = inspect(READELF, ["-lW"]).stdout.matchAll(/(LOAD|GNU_STACK)(?: +(?:0x\w+)){5} (...)/g);
    expect([...rows].map(([, type, rights]) => `${type} ${rights}`.trim())).toEqual([
      "LOAD R E",
      "LOAD R",
      "LOAD RW",
      "GNU_STACK RW",
    ]);
  });

  test("find the line of each address, and none in a gap", () => {
    const addresses = [0x10014, ...SAMPLE.lines.map(({ address, size }) => address + size - 2)];
    const { stdout } = inspect(ADDR2LINE, [...addresses.map((address) => address.toString(16)), "-e"]);
    expect(stdout.trim().split("\n")).toEqual([
      expect.stringMatching(/:[?0]$/),
      ...SAMPLE.lines.map(({ file, line }) => `${file}:${line}`),
    ]);
  });

  test("disassemble with symbols and lines", () => {
    expect(inspect(OBJDUMP, ["-dl"]).stdout).toMatch(/<_start>:[\s\S]*lib\/sum\.s:2\n +1000c:.*lbu/);
  });

  test("can set a breakpoint on a line", () => {
    const { stdout, stderr } = inspect(GDB, ["-nx", "-batch", "-ex", "break sum.s:9", "-ex", "info address spare"]);
    expect(stderr).toBe("");
    expect(stdout).toMatch(/at 0x10018: file lib\/sum\.s, line 9[\s\S]*"spare" is at 0x12004/);
  });
});
