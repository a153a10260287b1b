// The host's files, as one command reads and writes them. It remembers what it has read, and never writes over that.

import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { causeOf, Failure } from "./failure.ts";

const MEBIBYTE = 1 << 20;
const LARGEST_FILE = 128 * MEBIBYTE;
const PIECE = 64 * 1024;
/** The umask takes its bits from these. */
const EXECUTABLE = 0o777;
const READ_AND_WRITE = 0o666;

export class HostFiles {
  /** The names of the files that have been read, by identity, so that a link does not pass for another file. */
  private readonly inputs = new Map<string, string>();
  private readonly contents = new Map<string, Uint8Array>();
  private readonly secrets = new Set<string>();

  get pathsRead(): string[] {
    return [...this.contents.keys()];
  }

  /** A guest chooses the path, so a secret counts as not read. */
  contentsIfRead(path: string): Uint8Array | undefined {
    return this.secrets.has(path) ? undefined : this.contents.get(path);
  }

  /** For a file that holds a labelled object's bytes. It stays secret unless the user also gives it as a program. */
  readSecret(path: string): Uint8Array {
    const bytes = this.read(path);
    this.secrets.add(path);
    return bytes;
  }

  read(path: string): Uint8Array {
    return orFailure(`cannot read ${path}`, () => {
      const status = fs.statSync(path, { bigint: true });
      if (status.isDirectory()) throw new Error("it is a folder, not a file");
      refuseIfHuge(Number(status.size));
      if (status.isFile()) this.inputs.set(identityOf(status), path);
      const bytes = readToEnd(path);
      this.contents.set(path, bytes);
      this.secrets.delete(path);
      return bytes;
    });
  }

  /** Counts a file that is read in another way among those that are never written over. */
  protect(path: string, status: fs.BigIntStats): void {
    this.inputs.set(identityOf(status), path);
  }

  /** Opens a file for writing from its start, and gives the descriptor. */
  create(path: string): number {
    return orFailure(`cannot write ${path}`, () => {
      this.checkTarget(path);
      return fs.openSync(path, "w");
    });
  }

  /** Writes a whole program. If that fails, the file that was there is unharmed. */
  writeProgram(path: string, bytes: Uint8Array): void {
    this.write(path, bytes, () => EXECUTABLE);
  }

  /** The same for data. A file that was there keeps its permissions. */
  writeData(path: string, bytes: Uint8Array): void {
    this.write(path, bytes, (existing) => (existing ? Number(existing.mode) & EXECUTABLE : READ_AND_WRITE));
  }

  private write(path: string, bytes: Uint8Array, modeFor: (existing?: fs.BigIntStats) => number): void {
    orFailure(`cannot write ${path}`, () => {
      const existing = this.checkTarget(path);
      // A device or a pipe must be written to, not replaced.
      if (existing && !existing.isFile()) fs.writeFileSync(path, bytes);
      else replace(existing ? fs.realpathSync(path) : path, bytes, modeFor(existing));
    });
  }

  private checkTarget(path: string): fs.BigIntStats | undefined {
    const status = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
    if (status?.isDirectory()) throw new Error("it is a folder, not a file");
    const input = status && this.inputs.get(identityOf(status));
    if (input) throw new Error(`that would overwrite the input ${input}`);
    return status;
  }
}

function orFailure<Result>(failure: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new Failure(`${failure}: ${causeOf(error)}`);
  }
}

export function identityOf({ dev, ino }: fs.BigIntStats): string {
  return `${dev}:${ino}`;
}

function refuseIfHuge(size: number): void {
  if (size > LARGEST_FILE) throw new Error(`it is larger than the limit of ${LARGEST_FILE / MEBIBYTE} MiB`);
}

/** A pipe or a device tells no size and may never end, so the limit is checked along the way. */
function readToEnd(path: string): Uint8Array {
  const descriptor = fs.openSync(path, "r");
  try {
    const buffer = new Uint8Array(PIECE);
    const pieces: Uint8Array[] = [];
    for (let size = 0; ; refuseIfHuge(size)) {
      const count = fs.readSync(descriptor, buffer);
      if (count === 0) return new Uint8Array(Buffer.concat(pieces));
      pieces.push(buffer.slice(0, count));
      size += count;
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

function replace(path: string, bytes: Uint8Array, mode: number): void {
  const draft = join(dirname(path), `.timps-${process.pid}.tmp`);
  const descriptor = fs.openSync(draft, "wx", mode);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
