// From a path to the file that it names.

import { CallError } from "../../abi/errors.ts";
import { NAME_MAX, PATH_MAX } from "../../abi/flags.ts";
import { decodeName, encodeText } from "../../abi/layout.ts";
import type { Caller } from "../../server.ts";
import type { DirectoryNode, FileNode } from "./node.ts";

/** Where a path leads, whether or not anything is there. */
export interface Place {
  readonly directory: DirectoryNode;
  /** The path's last part, which may be `.` or `..`. For the root it is empty. */
  readonly name: string;
  readonly node?: FileNode;
  /** Absolute, with no `.` or `..`. */
  readonly path: string;
  /** The path ended in a slash. */
  readonly wantsDirectory: boolean;
}

export function copyInPath(caller: Caller, address: number): string {
  const bytes = caller.copyInString(address, PATH_MAX);
  if (!bytes) throw new CallError("ENAMETOOLONG");
  return decodeName(bytes);
}

/** Follows `path` from the directory `start`. All of it but the last part must exist. */
export function resolve(start: DirectoryNode, path: string): Place {
  if (path === "") throw new CallError("ENOENT");
  const trail = namesLeadingTo(start);
  let directory = start;
  let node: FileNode | undefined = start;
  let name = "";
  for (name of path.split("/").filter((part) => part !== "")) {
    if (!node) throw new CallError("ENOENT");
    if (node.kind !== "directory") throw new CallError("ENOTDIR");
    if (encodeText(name).length > NAME_MAX) throw new CallError("ENAMETOOLONG");
    directory = node;
    if (name === "..") {
      node = directory.parent;
      trail.pop();
    } else if (name !== ".") {
      node = directory.lookUp(name);
      trail.push(name);
    }
  }
  return { directory, name, node, path: `/${trail.join("/")}`, wantsDirectory: path.endsWith("/") };
}

export function existing({ node, wantsDirectory }: Place): FileNode {
  if (!node) throw new CallError("ENOENT");
  if (wantsDirectory && node.kind !== "directory") throw new CallError("ENOTDIR");
  return node;
}

/** A directory has just one name, so the way to it can be found by going up. */
export function namesLeadingTo(directory: DirectoryNode): string[] {
  const names: string[] = [];
  for (let child = directory; child.parent.id !== child.id; child = child.parent) {
    const { number } = child;
    const entry = child.parent.entries().find((sibling) => sibling.number === number);
    if (!entry) throw new CallError("ENOENT");
    names.unshift(entry.name);
  }
  return names;
}

export function homeOf(subject: string): string {
  return `/home/${subject}`;
}
