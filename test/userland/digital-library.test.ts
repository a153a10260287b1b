import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { build, Guest } from "../support/system.ts";

const policy = readFileSync("examples/library.toml", "utf8");

function openLibrary(setup = {}) {
  const guest = new Guest({ policy, ...setup });
  for (const line of ["su librarian", "library", "exit", "su reader"]) guest.command(line);
  return guest;
}

test("a reader with no grant borrows a book, and loses it on time", () => {
  const guest = openLibrary();
  expect(guest.command("cat /library/tides")).toContain("permission denied");
  expect(guest.command("borrow").trim().split("\n").sort()).toEqual(["almanac", "tides", "welcome"]);
  expect(guest.command("borrow tides 3").split("\n")).toEqual([
    "tick 0: tides is lent until tick 3",
    "The sea lends the sand twice a day,",
    "and has never once sent a reminder.",
    "tick 1: still reading",
    "tick 2: still reading",
    "tick 3: the loan has expired",
    "",
  ]);
});

test("a loan ends with the librarian's own grant", () => {
  const guest = openLibrary({ start: 58 });
  const said = guest.command("borrow almanac 1000");
  expect(said).toContain("lent until tick 60, when the librarian's grant ends\nSow early");
  expect(said).toContain("tick 59: still reading\ntick 60: the loan has expired\n");
  expect(guest.command("borrow almanac")).toContain("permission denied");
});

test("a plain boot has a book to borrow, and room for one library", () => {
  const guest = new Guest();
  expect(guest.command("library")).toContain("The library is open");
  expect(guest.command("library")).toContain("another server has that name");
  expect(guest.command("borrow")).toBe("welcome\n");
  expect(guest.command("borrow welcome")).toMatch(/You are reading[\s\S]*tick 5: the loan has expired\n$/);
});

test("bad requests are answered, and leave the server as it was", () => {
  // Each kind from 0 to 3, with no end to its title and a page lent to the server.
  const pest = build(`.include "timps.inc"
.data
name: .asciz "library"
format: .asciz "%d "
.balign 4096
message: .word 0, message, 1, MODE_R, FOREVER, MESSAGE_DATA_SIZE
  .zero 136
  .fill MESSAGE_DATA_SIZE, 1, 'x'
copy: .zero MESSAGE_SIZE
.text
main: li s0, 0
1: la a0, copy; la a1, message; li a2, MESSAGE_SIZE; call memcpy
  la a0, name; la a1, copy; sw s0, MESSAGE_DATA(a1); call call
  la a0, format; lw a1, copy + MESSAGE_DATA; call printf
  addi s0, s0, 1; li t0, 4; bne s0, t0, 1b
  li a0, 0; tail exit`);
  const files = { "/bin/pest": pest, "/tmp/s/empty": "", "/tmp/s/huge": new Uint8Array(5 << 20), "/tmp/s/in/x": "x" };
  const guest = new Guest({ files });
  const [pid] = guest.command("library /tmp/s").match(/\d+/);
  const regions = () => guest.command(`pmap ${pid}`).split("\n").length;
  const before = regions();
  expect(guest.command("pest")).toBe("-22 -2 -36 -22 ");
  for (const title of ["absent", "in/x", "/bin/sh"]) expect(guest.command(`borrow ${title}`)).toContain("no such book");
  for (const title of ["empty", "in", ".."]) expect(guest.command(`borrow ${title}`)).toMatch(/^borrow: /);
  expect(guest.command("borrow huge")).toContain("too large");
  expect(regions()).toBe(before);
  expect(guest.command("borrow welcome 1")).toContain("the loan has expired");
});
