// `timps asm`: source files to an ELF program.

import type { Command } from "commander";
import { HostFiles } from "../host-files.ts";
import { assembleSources } from "../toolchain.ts";

export function addAsmCommand(program: Command): void {
  program
    .command("asm")
    .description("assemble and link source files into an ELF program")
    .argument("<FILE...>", "assembly source")
    .requiredOption("-o, --output <OUT>", "the program to write")
    .action(asm);
}

async function asm(paths: readonly string[], { output }: { output: string }): Promise<void> {
  const files = new HostFiles();
  const sources = paths.map((name) => ({ name, bytes: files.read(name) }));
  files.writeProgram(output, await assembleSources(files, sources));
}
