import { expect, test } from "vitest";
import { startPuppet } from "../../support/puppet.ts";

test("the print calls write their argument and leave a0 alone", () => {
  const puppet = startPuppet();
  expect(puppet.call("print_integer", -(2 ** 31))).toBe(2 ** 31);
  expect(puppet.call("print_character", 0x120)).toBe(0x120);
  puppet.call("print_string", "déjà vu");
  expect(puppet.guest.output).toBe("-2147483648 déjà vu");
});

test("the read calls take a line each, and wait for the whole of it", () => {
  const puppet = startPuppet();
  puppet.guest.type(" -1");
  expect(puppet.call("read_integer")).toBe("waiting");
  puppet.guest.type("000\r\nhello\nhi\nx").system.endInput();
  puppet.settle();
  expect(puppet.outcome).toBe(-1000 >>> 0);
  const readString = () => {
    puppet.call("read_string", puppet.scratch, 4);
    return Buffer.from(puppet.peek(puppet.scratch, 4)).toString();
  };
  expect([readString(), readString(), puppet.call("read_character")]).toEqual(["hel\0", "hi\n\0", 120]);
});

test.each([
  ["twelve\n", '"twelve"'],
  ["2147483648\n", "32 bits"],
  ["", "end of the input"],
])("read integer on %j stops the program and says why", (input, words) => {
  const puppet = startPuppet();
  puppet.guest.type(input).system.endInput();
  expect(puppet.call("read_integer")).toBe("exited 1");
  expect(puppet.guest.errors).toContain(words);
});

test("sbrk gives word-aligned memory that can be used", () => {
  const puppet = startPuppet();
  const [first, second] = [puppet.must("sbrk", 5), puppet.must("sbrk", 10_000)];
  expect(second - first).toBe(8);
  puppet.store(second + 9_999, 42);
  expect(puppet.load(second + 9_999)).toBe(42);
});
