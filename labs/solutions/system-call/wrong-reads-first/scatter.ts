// Wrong: it fills each buffer in turn, so a bad one is found only after input has been consumed.

import { type Arguments, CallError, type Caller, Mode, type Plugins } from "timps";

function readScattered(caller: Caller, [descriptor, vector, count]: Arguments): number {
  const file = caller.fileOf(descriptor, Mode.r);
  if (count > 16) throw new CallError("EINVAL");
  const words = new Uint32Array(Uint8Array.from(caller.copyIn(vector, 8 * count)).buffer);
  const buffers = Array.from({ length: count }, (_, at) => ({ address: words[2 * at], length: words[2 * at + 1] }));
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
