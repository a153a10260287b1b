// Wrong: it fills each buffer in turn, so a bad one is found only after input has been consumed.

import { type Arguments, CallError, type Caller, Mode, type Plugins } from "timps";
import { copyInVector } from "./vector.ts";

function readScattered(caller: Caller, [descriptor, vector, count]: Arguments): number {
  const file = caller.fileOf(descriptor, Mode.r);
  const buffers = copyInVector(caller, vector, count);
  if (buffers.reduce((sum, { length }) => sum + length, 0) > 65_536) throw new CallError("EINVAL");
  let moved = 0;
  for (const { address, length } of buffers) {
    const bytes = file.read(caller, length);
    caller.copyOut(address, bytes);
    moved += bytes.length;
  }
  return moved;
}

export default { calls: { 3000: readScattered } } satisfies Plugins;
