import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { describeWith, runTool, temporaryFolder, toolOutput } from "../../support/tools.ts";
import { folderWithCommands, MAIN, SOON } from "../command.ts";

const cwd = folderWithCommands("spin", "flood", "hostile");

/** Boots in an 80x24 terminal. The script around the command notes whether the terminal's modes came back. */
async function boot(environment: string, options = "") {
  const folder = temporaryFolder({
    "boot.sh": `
      before=$(stty -g)
      sh -c 'echo $$ > "$0/pid"; exec env ${environment} "$@" 2> "$0/errors"' "$(dirname "$0")" "$@" ${options}
      echo "status $?, $([ "$before" = "$(stty -g)" ] && echo restored)"
      exec cat
    `,
  });
  const server = ["-u", "-f", "/dev/null", "-S", join(folder, "socket")];
  const tmux = (...args: string[]) => toolOutput("tmux", [...server, ...args], { cwd });
  const command = ["sh", join(folder, "boot.sh"), process.execPath, MAIN, "--policy", "programs.toml"];
  tmux("new-session", "-d", "-x", "80", "-y", "24", ...command);
  onTestFinished(() => void runTool("tmux", [...server, "kill-server"]));

  const screen = () => tmux("capture-pane", "-p");
  const shows = (pattern: RegExp) => expect.poll(screen, SOON).toMatch(pattern);
  await shows(/root\$/);
  return {
    tmux,
    screen,
    shows,
    press: (...keys: string[]) => tmux("send-keys", ...keys),
    noted: (name: string) => readFileSync(join(folder, name), "utf8"),
  };
}

describeWith(["tmux"], "the console in a terminal", () => {
  test("shows access granted, used and revoked, follows a resize, and leaves the terminal as it was", async () => {
    const { tmux, press, shows } = await boot("TERM=screen-256color");
    press("demo", "Enter");
    await shows(/█.* allowed: \d left.*granted root r on/s);
    await shows(/tick \d+: read/);
    await shows(/access revoked.*terminated: removed/s);
    tmux("resize-window", "-x", "200", "-y", "50");
    await shows(/Shell ─+┬─ Timed mappings.*expired at tick \d+: fault/s);
    press("exit", "Enter");
    await shows(/^status 0, restored/);
    expect(tmux("display-message", "-p", "#{alternate_on} #{cursor_flag}")).toBe("0 1\n");
  });

  test("answers keys while a guest spins or floods", async () => {
    const { press, shows } = await boot("TERM=xterm-256color");
    press("spin", "Enter");
    await shows(/spinning/);
    press("C-c");
    await shows(/spin was killed by SIGINT/);
    press("flood", "Enter");
    await shows(/(flood flood flood.*){9}/s);
    press("C-c");
    await shows(/root\$ +│\n├/);
    press("PageUp");
    await shows(/Shell \(\d+ back\)/);
    press("C-t", "C-t");
    await shows(/┌─ Kernel events/);
    press("C-x");
    await shows(/status 0, restored/);
  });

  test("keeps a guest's escape sequences and tags from the host's terminal", async () => {
    const { tmux, press, shows } = await boot("TERM=tmux-256color");
    press("hostile", "Enter");
    await shows(/\{red-fg\}text\{\/\}/);
    expect(tmux("display-message", "-p", "#{pane_title}")).not.toContain("owned");
  });

  test.each(["screen-256color", "xterm-256color", "tmux-256color", "unheard-of"])(
    "starts without a complaint under TERM=%s",
    async (name) => {
      const { press, shows, noted } = await boot(`TERM=${name}`);
      press("C-x");
      await shows(/^status 0, restored/);
      expect(noted("errors")).toBe("");
    },
  );

  test("draws in ASCII where the locale is not UTF-8", async () => {
    const { screen } = await boot("TERM=xterm LC_ALL=C LANG=C LC_CTYPE=C LANGUAGE=C");
    expect(screen()).toMatch(/^[\n -~]*Timed mappings[\n -~]*$/);
  });

  test.each(["", "--plain"])("restores the terminal when a signal ends `timps %s`", async (options) => {
    const { shows, noted } = await boot("TERM=xterm", options);
    process.kill(Number(noted("pid")), "SIGHUP");
    await shows(/status 129, restored/);
  });

  test("--plain passes Ctrl-C to the guest, and echoes once", async () => {
    const { press, shows } = await boot("TERM=xterm", "--plain");
    press("spin", "Enter");
    await shows(/root\$ spin\nspinning\n/);
    press("C-c");
    await shows(/\^C\n.*root\$/s);
    press("C-d");
    await shows(/status 0, restored/);
  });
});
