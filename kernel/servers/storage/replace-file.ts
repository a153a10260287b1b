// Gives a name new content in one step: a draft is written beside it, and renamed over it.

import { CallError } from "../../abi/errors.ts";
import { NAME_MAX } from "../../abi/flags.ts";
import { encodeText } from "../../abi/layout.ts";
import { requireWritableVolume } from "../files/file-server.ts";
import type { DirectoryNode, RegularNode } from "../files/node.ts";
import type { Tree } from "../files/tree.ts";

/** Always the same, so that the next draft in a folder clears away one that a power cut left. */
const DRAFT = ".timps-draft";

/** The folder that holds an absolute path, which is made if it is missing, and what the path names there. */
export function placeFor(tree: Tree, path: string): { folder: DirectoryNode; name: string; old?: RegularNode } {
  const slash = path.lastIndexOf("/");
  const folder = makeFolders(tree, path.slice(0, slash));
  const name = checkedName(path.slice(slash + 1));
  const old = tree.lookUp(folder, name);
  if (old?.kind === "directory") throw new CallError("EISDIR", "it is a folder");
  requireWritableVolume(folder);
  return { folder, name, old };
}

export function makeFolders(tree: Tree, path: string): DirectoryNode {
  let folder = tree.root;
  for (const name of path.split("/").filter((part) => part !== "")) {
    const child = tree.lookUp(folder, name) ?? folder.createDirectory(checkedName(name));
    if (child.kind !== "directory") throw new CallError("ENOTDIR", `${name} is a file, not a folder`);
    folder = child;
  }
  return folder;
}

/**
 * The new file is a new inode, so another link to the old one never shows the new content. `prepare` labels the draft
 * while it is still empty. If anything fails, the name keeps what it had.
 */
export function replaceFile(
  folder: DirectoryNode,
  name: string,
  content: Uint8Array,
  prepare: (draft: RegularNode) => void,
): void {
  const draftName = name === DRAFT ? `${DRAFT}-2` : DRAFT;
  if (folder.lookUp(draftName)?.kind === "file") folder.remove(draftName);
  if (folder.lookUp(draftName)) throw new CallError("EISDIR", `the folder ${draftName} is in the way`);
  const draft = folder.createFile(draftName);
  try {
    prepare(draft);
    for (let done = 0; done < content.length; ) done += draft.write(done, content.subarray(done));
    folder.rename(draftName, folder, name);
  } catch (thrown) {
    if (thrown instanceof CallError) folder.remove(draftName);
    throw thrown;
  }
}

function checkedName(name: string): string {
  if (encodeText(name).length > NAME_MAX) throw new CallError("ENAMETOOLONG");
  return name;
}
