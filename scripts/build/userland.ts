// Assembles the userland with our own assembler, and indexes the library by the symbols that its files define.

import { posix } from "node:path";
import type { SourceFile } from "../../assembler/assemble.ts";
import { libraryInclude, packageFile, packagePath, USERLAND } from "../../console/userland.ts";
import { filesUnder } from "../files.ts";
import { BuildError } from "./error.ts";

/** The assembler imports its generated grammar, so it cannot be loaded until the build has written that. */
async function loadAssembler(): Promise<
  typeof import("../../assembler/assemble.ts") & typeof import("../../assembler/diagnostics.ts")
> {
  return { ...(await import("../../assembler/assemble.ts")), ...(await import("../../assembler/diagnostics.ts")) };
}

function sourcesIn(folder: string): SourceFile[] {
  return filesUnder(packagePath("."), folder)
    .filter((name) => name.endsWith(".s"))
    .map(packageFile);
}

/** Looks beside the file that asks, then in the library. */
function include(name: string, from: string): SourceFile | undefined {
  const [beside] = filesUnder(packagePath("."), posix.join(posix.dirname(from), name));
  return beside ? packageFile(beside) : libraryInclude(name);
}

async function globalsOf(member: SourceFile): Promise<string[]> {
  const { definedGlobals } = await loadAssembler();
  try {
    return definedGlobals(member, { include });
  } catch (error) {
    throw new BuildError((error as Error).message);
  }
}

async function indexLibrary(): Promise<Map<string, SourceFile>> {
  const index = new Map<string, SourceFile>();
  for (const member of sourcesIn(USERLAND.library)) {
    for (const symbol of await globalsOf(member)) {
      const other = index.get(symbol);
      if (other) throw new BuildError(`${other.name} and ${member.name} both define ${symbol}`);
      index.set(symbol, member);
    }
  }
  return index;
}

async function assembleProgram(source: SourceFile, index: ReadonlyMap<string, SourceFile>): Promise<Uint8Array> {
  const { assemble, formatDiagnostic } = await loadAssembler();
  const result = assemble([source], { include, library: (symbol) => index.get(symbol) });
  if (!result.ok) throw new BuildError(result.errors.map(formatDiagnostic).join("\n"));
  for (const warning of result.warnings) console.error(formatDiagnostic(warning));
  return result.elf;
}

/** The files to write, by their paths in the package. */
export async function assembleUserland(): Promise<Map<string, string | Uint8Array>> {
  const index = await indexLibrary();
  const names = [...index].map(([symbol, { name }]) => [symbol, posix.relative(USERLAND.library, name)]);
  const outputs = new Map<string, string | Uint8Array>();
  outputs.set(USERLAND.libraryIndex, JSON.stringify(Object.fromEntries(names), undefined, 2));
  for (const source of sourcesIn(USERLAND.programs)) {
    outputs.set(`${USERLAND.builtPrograms}/${posix.basename(source.name, ".s")}`, await assembleProgram(source, index));
  }
  return outputs;
}
