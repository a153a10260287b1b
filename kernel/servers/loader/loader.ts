// The loader: `execve`, from a path to a program for the core to start.

import { CallError } from "../../abi/errors.ts";
import { At } from "../../abi/flags.ts";
import { unpackWords } from "../../abi/layout.ts";
import type { Caller, Handlers } from "../../server.ts";
import { Mode } from "../../temporal/modes.ts";
import type { FileServer } from "../files/file-server.ts";
import { readNode } from "../files/open-node.ts";
import { copyInPath, existing } from "../files/paths.ts";
import { ElfProgram } from "./elf-program.ts";
import { ARGUMENTS_LIMIT } from "./initial-stack.ts";

/** For the files of all running programs together. */
const LOADED_LIMIT = 256 * 1024 * 1024;

export class Loader {
  private loadedBytes = 0;

  constructor(private readonly files: FileServer) {}

  calls(): Handlers {
    return {
      execve: (caller, [path, argv, environment]) =>
        this.execute(caller, copyInPath(caller, path), copyInStrings(caller, argv), copyInStrings(caller, environment)),
    };
  }

  execute(caller: Caller, path: string, argv: readonly Uint8Array[], environment: readonly Uint8Array[]): undefined {
    const place = this.files.follow(caller, At.currentDirectory, path);
    const node = existing(place);
    if (node.kind !== "file") throw new CallError("EACCES", "it is a folder");
    const { size } = node;
    if (this.loadedBytes + size > LOADED_LIMIT) throw new CallError("ENOMEM");

    const object = { id: node.id, name: place.path };
    let program: ElfProgram;
    try {
      program = new ElfProgram(object, readNode(this.files.core, node, 0, size), argv, environment, () => {
        this.loadedBytes -= size;
        node.release();
      });
    } catch (thrown) {
      // Even what is wrong with a file is not for someone who may not run it.
      caller.authorize(object, Mode.x);
      throw thrown;
    }
    // Holding the node keeps its label in force for the running program, even if the file is removed.
    node.hold();
    this.loadedBytes += size;
    caller.execute(program);
  }
}

/** The strings of a vector that ends in a null pointer, such as `argv`. */
function copyInStrings(caller: Caller, vector: number): Uint8Array[] {
  const strings: Uint8Array[] = [];
  for (let room = ARGUMENTS_LIMIT; vector !== 0; ) {
    const [pointer] = unpackWords(caller.copyIn(vector + 4 * strings.length, 4));
    if (pointer === 0) break;
    const text = caller.copyInString(pointer, room);
    if (!text) throw new CallError("E2BIG");
    strings.push(text);
    room -= text.length + 5;
  }
  return strings;
}
