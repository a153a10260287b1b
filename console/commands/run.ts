// `timps run`: one program, with the host's standard streams and its own exit status.

import { constants } from "node:os";
import { basename } from "node:path";
import type { Command } from "commander";
import { ExitStatus } from "../failure.ts";
import { HostFiles } from "../host-files.ts";
import { launch } from "../session/launch.ts";
import type { Outcome } from "../session/session.ts";
import { StreamInput } from "../session/stream-input.ts";
import { StreamOutput } from "../session/stream-output.ts";
import { loadProgram } from "../toolchain.ts";
import { addSystemOptions, type SystemOptions, settingsOf } from "./system-options.ts";

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("run one program, with the host's standard streams")
    .argument("<PROGRAM>", "assembly source (.s) or an ELF file")
    .argument("[ARG...]", "the program's own arguments")
    .passThroughOptions();
  addSystemOptions(command, "virtual").action(run);
}

async function run(name: string, args: readonly string[], options: SystemOptions): Promise<void> {
  const files = new HostFiles();
  const settings = await settingsOf(options, files);
  const file = { path: `/run/${basename(name)}`, bytes: await loadProgram(files, name) };
  const outcome = await launch(
    { ...settings, files: [...settings.files, file], program: { path: file.path, argv: [name, ...args] } },
    { terminal: "raw", input: new StreamInput(), output: new StreamOutput("error") },
    options,
    files,
  );
  process.exitCode = statusOf(outcome);
}

function statusOf(outcome: Outcome): number {
  switch (outcome.kind) {
    case "exited":
      return outcome.status;
    case "instruction-limit":
      return ExitStatus.instructionLimit;
    case "output-closed":
      return ExitStatus.signalled + constants.signals.SIGPIPE;
    default:
      return ExitStatus.failure;
  }
}
