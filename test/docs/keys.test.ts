import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { TmuxConsole } from "../../scripts/tmux-console.ts";
import { SOON } from "../console/command.ts";
import { describeWith, temporaryFolder } from "../support/tools.ts";

/** In milliseconds. Keys that came together would be read as one sequence, or as a paste. */
const BETWEEN_KEYS = 40;

describeWith(["tmux"], "the tutorial in a terminal", () => {
  test("its keys lead the debugger to what it says", async () => {
    const page = readFileSync("docs/tutorial.md", "utf8");
    const folder = temporaryFolder({ "sum.s": page.match(/# sum\.s[^`]*/)[0] });
    const terminal = new TmuxConsole({ width: 120, height: 40 }, ["--mount", ".", "--clock", "virtual"], folder);
    onTestFinished(() => terminal.close());
    const shows = (pattern) => expect.poll(() => terminal.command("capture-pane -p"), SOON).toMatch(pattern);
    await shows(/root\$/);

    const rows = page.slice(page.indexOf("| keys |")).match(/^\|.*/gm).slice(2);
    expect(rows.length).toBeGreaterThan(0);
    for (const row of rows) {
      const [, keys, happens, says] = row.split("|").map((cell) => cell.trim());
      for (const key of keys.split(", ")) {
        await terminal.press(key.replace("Esc", "Escape").replaceAll("`", "'"));
        if (key === "Esc") await shows(happens.includes("Sets") ? /COMMANDS/ : /SHELL/);
        await sleep(BETWEEN_KEYS);
      }
      await shows(new RegExp(`^.*${says.slice(1, -1)}`));
      const a0 = happens.match(/`a0` is (\d+)/)?.[1];
      if (a0) await shows(new RegExp(`a0[ *]+${Number(a0).toString(16).padStart(8, "0")}`));
    }
  });
});
