// Finds the user's editor, and runs it on the host's terminal.

import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { causeOf } from "../failure.ts";

/** Those that a beginner can leave come first. */
const FALLBACKS: readonly string[] = ["nano", "editor", "vim", "vi"];
/** The shell's status for a command that it cannot find. */
const NOT_FOUND = 127;

/** A shell command, which may have arguments, as in `code --wait`. */
export function chooseEditor({ VISUAL, EDITOR, PATH = "" }: NodeJS.ProcessEnv): string | undefined {
  const isInstalled = (name: string): boolean =>
    PATH.split(delimiter).some((folder) => folder && existsSync(join(folder, name)));
  return VISUAL?.trim() || EDITOR?.trim() || FALLBACKS.find(isInstalled);
}

/** Gives what went wrong, if anything did. The file's name is an argument, so the shell never reads it as a command. */
export function runEditor(editor: string, file: string, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  return new Promise((resolve) => {
    // With the trap, the shell outlives a Ctrl-C that the editor takes for itself.
    const child = spawn("/bin/sh", ["-c", `trap : INT QUIT; ${editor} "$@"`, "sh", file], { stdio: "inherit", env });
    child.on("error", (error) => resolve(`cannot start ${editor}: ${causeOf(error)}`));
    child.on("exit", (status, signal) => {
      if (status === NOT_FOUND) resolve(`the editor "${editor}" was not found`);
      else resolve(status === 0 ? undefined : `the editor ended with ${signal ?? `status ${status}`}`);
    });
  });
}
