import { describe, expect, test } from "vitest";
import { build, Guest } from "../support/system.ts";

const files = { "/bin/spin": build("main: j main"), "/bin/crash": build("main: lw a0, 0(zero)"), "/note": "text\n" };
const atPrompt = (guest: Guest) => guest.runUntil(() => guest.system.wantsInput);

describe("init", () => {
  test("points to demo and help before the first prompt", () => {
    expect(atPrompt(new Guest()).output).toMatch(/demo.*help.*\nroot\$ $/);
  });

  test.each([
    ["", 0],
    ["nothing\n", 0],
    ["exit\n", 0],
    ["exit 7\necho never\n", 7],
    ["exit 255", 255],
  ])("halts after the input %j with status %i", (input, status) => {
    const guest = new Guest({ terminal: "raw" }).type(input);
    guest.system.endInput();
    expect(guest.runUntil().status).toBe(status);
    expect(guest.output).not.toMatch(/never|\$/);
  });

  test("starts another shell when a signal kills the first", () => {
    const guest = new Guest({ files: { "/bin/sh": build("main: li a7, 12\n ecall\n ebreak") }, terminal: "raw" });
    atPrompt(guest).type("x");
    expect(atPrompt(guest).errors).toContain("init: the shell was killed (breakpoint)");
    expect(guest.system.wantsInput).toBe(true);
  });
});

describe("the shell", () => {
  const guest = new Guest({ files });

  test.each([
    ["  echo  a\tb ", "a b\n"],
    ["/bin/echo 'a  b'c \"it's\" '' '|'", "a  bc it's  |\n"],
    ["echo a#b # c", "a#b\n"],
    ["", ""],
    ["nothing", "sh: nothing: command not found (help lists the commands)\n"],
    ["/note", "sh: /note: not an executable program\n"],
    ["echo 'a", "sh: the quote ' is never closed\n"],
    ["echo a>b", "sh: this shell has no > operator; quote it to make it part of a word\n"],
    ["cd /note", "sh: cd: /note: not a directory\n"],
    ["cd a b", "sh: usage: cd [DIRECTORY]\n"],
    ["exit 256", "sh: usage: exit [STATUS], with a STATUS from 0 to 255\n"],
    ["exit x", "sh: usage: exit [STATUS], with a STATUS from 0 to 255\n"],
  ])("answers %j with %j", (line, answer) => {
    expect(guest.command(line)).toBe(answer);
  });

  test("takes a line of 1,023 bytes, and runs no part of a longer one", () => {
    const line = `echo${" x".repeat(509)}y`;
    expect(guest.command(line)).toBe(`${line.slice(5)}\n`);
    expect(guest.command(`${line}z`)).toBe("sh: the line is too long (the limit is 1023 bytes)\n");
    expect(guest.command("x".repeat(1023))).toContain("command not found");
  });

  test("changes directory, and goes home by default", () => {
    guest.command("cd /");
    expect(guest.command("cat note")).toBe("text\n");
    guest.command("cd");
    expect(guest.command("ls ..")).toBe("root\n");
  });

  test("names the signal that killed a command", () => {
    expect(guest.command("crash")).toContain("sh: crash: killed by signal 11 (segmentation fault)\n");
  });

  test("gives Ctrl-C to the running command, also inside su, and survives it at the prompt", () => {
    const nested = new Guest({ files });
    nested.command("subject alice 0 forever");
    nested.command("su alice");
    nested.type("spin\n").system.run(200_000);
    expect(atPrompt(nested.type("\x03")).transcript).toMatch(/spin: killed by signal 2 \(interrupted\)\nalice\$ $/);
    expect(atPrompt(nested.type("exit\x03")).transcript).toMatch(/\^C\nalice\$ $/);
    nested.command("exit");
    expect(nested.transcript).toMatch(/root\$ $/);
  });

  test("leaves the input after a line to the command", () => {
    const piped = new Guest({ terminal: "raw" }).type("echo a\0b\ncat\r\nfor cat\n");
    piped.system.endInput();
    expect(piped.runUntil().output).toMatch(/commands\.\nfor cat\n$/);
    expect(piped.errors).toBe("sh: the line is not text: it holds a NUL byte\n");
  });
});
