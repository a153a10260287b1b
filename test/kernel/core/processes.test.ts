import { expect, test } from "vitest";
import { ANONYMOUS, O_CREAT, O_RDWR, PRIVATE, READ, SHARED, startPuppet, WRITE } from "../../support/puppet.ts";
import { runProgram, startProgram } from "../../support/system.ts";

const WEXITED = 4;

test("after a fork, private memory is each one's own and shared memory is common", () => {
  const parent = startPuppet();
  const pages = [PRIVATE, SHARED].map((type) => parent.map(-1, READ | WRITE, type | ANONYMOUS));
  for (const page of pages) parent.store(page, 1);
  const child = parent.fork();
  for (const page of pages) child.store(page, 2);
  parent.store(pages[0] + 1, 3);
  expect([...pages.map(parent.load), ...pages.map(child.load), child.load(pages[0] + 1)]).toEqual([1, 2, 2, 2, 0]);
});

test("waitid waits for a child, and tells how it ended", () => {
  const parent = startPuppet();
  const [quitter, crasher] = [parent.fork(), parent.fork()];
  expect(parent.call("waitid", 1, quitter.pid, parent.scratch, WEXITED)).toBe("waiting");
  quitter.call("exit", 0x107);
  expect(parent.words(parent.scratch, 6)).toEqual([17, 0, 1, quitter.pid, 0, 7]);
  crasher.load(0);
  parent.must("waitid", 0, 0, parent.scratch, WEXITED);
  expect(parent.words(parent.scratch, 6)).toEqual([17, 0, 2, crasher.pid, 0, 11]);
  expect(parent.call("waitid", 0, 0, 0, WEXITED)).toBe("ECHILD");
});

test("a process that ends gives back every frame, page table and open file", () => {
  const parent = startPuppet();
  const { memory, openFiles } = parent.guest.system.kernel;
  const held = () => [memory.frames.used, memory.tables.used, openFiles.count];
  parent.call("now");
  const before = held();
  const child = parent.fork();
  const file = child.open("/tmp/f", O_CREAT | O_RDWR);
  child.write(file, "abc");
  child.store(child.map(file, READ | WRITE), 1);
  child.store(child.map(-1, READ | WRITE, PRIVATE | ANONYMOUS), 1);
  child.call("exit", 0);
  expect(held()).toEqual(before);
});

const SPINNER_AND = (parent: string) => `
_start: li a0, 17; li a1, 0; li a7, 220; ecall
1:      beqz a0, 1b
        ${parent}
        li a7, 93; ecall`;

test("the timer preempts a process that never calls the kernel", () => {
  expect(runProgram(SPINNER_AND("li a7, 124; ecall; li a0, 5")).status).toBe(5);
});

test("sleep_until returns as its tick begins, although another process spins", () => {
  expect(runProgram(SPINNER_AND("li a0, 77; li a7, 2001; ecall; li a7, 2000; ecall"), { tick: 50 }).status).toBe(77);
});

test("the virtual clock counts the program's instructions, and nothing else", () => {
  const program = "_start: li t0, 100\n1: addi t0, t0, -1; bnez t0, 1b; li a7, 2000; ecall; li a7, 93; ecall";
  expect(runProgram(program, { tick: 1 }).status).toBe(1 + 200 + 2);
});

test("the instruction limit stops a loop at exactly that count", () => {
  const guest = runProgram("_start: j _start", { instructionLimit: 123_457 });
  expect([guest.state.kind, guest.system.statistics().instructions]).toEqual(["instruction-limit", 123_457]);
});

test("sleeping past the clock's last tick stops the machine", () => {
  expect(runProgram("_start: li a0, -1; li a7, 2001; ecall").state.kind).toBe("end-of-time");
});

test("an interrupt ends a looping program with SIGINT", () => {
  const guest = startProgram("_start: j _start");
  guest.system.run(1000);
  guest.system.interrupt();
  expect(guest.runUntil().status).toBe(130);
});

test.each([
  ["lw a0, 0(zero)", 139, "segmentation fault"],
  ["la a0, _start; sw a0, 0(a0)", 139, "segmentation fault"],
  ["jr sp", 139, "segmentation fault"],
  ["1: addi sp, sp, -2048; sw a0, 0(sp); j 1b", 139, "segmentation fault"],
  ["setex a0, a1", 132, "illegal instruction"],
  ["csrw satp, zero", 132, "illegal instruction"],
  ["ebreak", 133, "ebreak"],
])("%s ends the program with status %i and a report", (code, status, words) => {
  const guest = runProgram(`_start: ${code}`);
  expect([guest.status, guest.output]).toEqual([status, ""]);
  expect(guest.errors).toContain(words);
});

test("an unknown call gives ENOSYS and an event", () => {
  const puppet = startPuppet();
  expect(puppet.call(9999)).toBe("ENOSYS");
  expect(puppet.guest.events.at(-1)).toMatchObject({ kind: "unknown-call", number: 9999 });
});

test("a failed execve leaves the caller running", () => {
  const puppet = startPuppet({ files: { "/text": "hello" } });
  expect(["/none", "/text", "/bin"].map((path) => puppet.call("execve", path, 0, 0))).toEqual([
    "ENOENT",
    "ENOEXEC",
    "EACCES",
  ]);
});
