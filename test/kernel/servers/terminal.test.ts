import { expect, test } from "vitest";
import { startPuppet } from "../../support/puppet.ts";

test.each([
  ["Enter as CR, LF or both", "a\rb\nc\r\n", ["a\n", "b\n", "c\n"]],
  ["Backspace over a character of several bytes", "aé\x7fb\r", ["ab\n"]],
  ["Ctrl-U", "wrong\x15right\r", ["right\n"]],
  ["Ctrl-D", "part\x04\x04more\r", ["part", "", "more\n"]],
])("an interactive terminal understands %s", (_, keys, lines) => {
  const puppet = startPuppet({ terminal: "interactive" });
  puppet.guest.type(keys);
  expect([...lines, "more"].map(() => puppet.read(0))).toEqual([...lines, "waiting"]);
});

test("a raw terminal passes control keys on and echoes nothing", () => {
  const puppet = startPuppet();
  puppet.guest.type("a\x03\x7f\r");
  expect([puppet.read(0), puppet.guest.output]).toEqual(["a\x03\x7f\r", ""]);
});

test("Ctrl-C ends the foreground group and nobody else", () => {
  const shell = startPuppet({ terminal: "interactive" });
  const job = shell.fork();
  job.must("setpgid", 0, 0);
  const helper = job.fork();
  shell.must("ioctl", 0, 0x5410, Uint8Array.of(job.pid, 0, 0, 0));
  shell.guest.type("\x03");
  shell.settle();
  expect([job.outcome, helper.outcome, shell.call("getpid")]).toEqual(["signal 2", "signal 2", shell.pid]);
});
