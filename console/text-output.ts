// Puts a listing or a disassembly in a file, or on standard output.

import { closeSync, writeFileSync } from "node:fs";
import { causeOf, Failure } from "./failure.ts";
import type { HostFiles } from "./host-files.ts";

export async function writeText(files: HostFiles, path: string | undefined, text: string): Promise<void> {
  if (path === undefined) return print(text);
  const descriptor = files.create(path);
  try {
    writeFileSync(descriptor, text);
  } catch (error) {
    throw new Failure(`cannot write ${path}: ${causeOf(error)}`);
  } finally {
    closeSync(descriptor);
  }
}

export async function print(text: string | Uint8Array): Promise<void> {
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => process.stdout.write(text, done));
  // A reader such as `head` may stop early, and has then had all that it wanted.
  if (error && error.code !== "EPIPE") throw new Failure(`cannot write to standard output: ${causeOf(error)}`);
}
