// What Linux has too is in usertests, which also runs under QEMU.

import { expect, test } from "vitest";
import { FOREVER, startPuppet } from "../../support/puppet.ts";
import { runProgram } from "../../support/system.ts";

const TWO_WINDOWS = `
[objects."/secret"]
interval = [0, 10]
text = "S"

[[grants]]
subject = "root"
object = "/secret"
modes = "r"
to = ["starts", "finishes"]
ts = "any"
so = "any"
`;

test("a handler catches an expiry by its own code, reopens in the next window, and the load goes on", () => {
  const guest = runProgram(
    `
        .include "timps.inc"
main:   li a0, SIGSEGV; la a1, action; li a2, 0; call sigaction
        call map
        li a0, 1; call sleep_until
        li t0, 0x500000
        lbu a0, 0(t0)
        tail exit
caught: lw s0, SIGINFO_ADDRESS(a1); lw a0, SIGINFO_CODE(a1); li a7, SYS_print_integer; ecall
        mv a0, s0; ecall
        li a0, 9; li a7, SYS_sleep_until; ecall
map:    li a0, AT_FDCWD; la a1, path; li a2, O_RDONLY; li a7, SYS_openat; ecall
        mv a4, a0; li a0, 0x500000; li a1, 1; li a2, PROT_READ; li a3, MAP_SHARED | MAP_FIXED_NOREPLACE; li a5, 0
        li a7, SYS_mmap2; ecall
        ret
action: .word caught, SA_SIGINFO, 0, 0
path:   .string "/secret"`,
    { policy: TWO_WINDOWS },
  );
  expect([guest.output, guest.errors, guest.status]).toEqual([`100${0x500000}`, "", "S".charCodeAt(0)]);
});

test("a handler with no stack to run on ends the program with a report", () => {
  const guest = runProgram("main: li a0, 11; la a1, main; call signal; li sp, 0; lw a0, 0(sp)");
  expect([guest.status, guest.errors]).toEqual([139, expect.stringContaining("segmentation fault")]);
});

test("only root and a process's own subject may signal it", () => {
  const root = startPuppet();
  root.must("set_subject", "alice", 0, FOREVER);
  const [alice, other] = [root.fork(), root.fork()];
  for (const puppet of [alice, other]) puppet.must("become", "alice");
  expect([alice.call("kill", root.pid, 9), alice.call("kill", other.pid, 15), root.call("kill", alice.pid, 9)]).toEqual(
    ["EPERM", 0, 0],
  );
  expect([other.outcome, alice.outcome]).toEqual(["signal 15", "signal 9"]);
});
