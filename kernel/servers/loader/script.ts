// A script's first line, which names the program that runs it:  #!INTERPRETER [ONE ARGUMENT]

import { CallError } from "../../abi/errors.ts";

/** Linux looks at this much of a file. */
export const HEAD_SIZE = 256;

/** The interpreter's path, then its argument if there is one. Nothing if the file is no script. */
export function interpreterOf(head: Uint8Array): Uint8Array[] | undefined {
  const text = String.fromCharCode(...head.subarray(0, HEAD_SIZE - 1));
  if (!text.startsWith("#!")) return undefined;
  const [line] = text.split(/[\n\0]/);
  const [, start, path, rest] = /^(#![ \t]*)([^ \t]*)(.*)$/s.exec(line) ?? [];
  const isCutShort = start.length + path.length === HEAD_SIZE - 1;
  if (path === "" || isCutShort) throw new CallError("ENOEXEC", "its first line names no interpreter");
  const argument = rest.replace(/^[ \t]+|[ \t]+$/g, "");
  return (argument ? [path, argument] : [path]).map((word) => Uint8Array.from(word, (byte) => byte.charCodeAt(0)));
}
