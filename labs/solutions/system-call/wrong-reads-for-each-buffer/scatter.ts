// Wrong: it reads once for each buffer, so on a pipe it can wait with input already taken.

import { type Arguments, CallError, type Caller, Mode, type Plugins } from "timps";

function readScattered(caller: Caller, [descriptor, vector, count]: Arguments): number {
  const file = caller.fileOf(descriptor, Mode.r);
  if (count > 16) throw new CallError("EINVAL");
  const words = new Uint32Array(Uint8Array.from(caller.copyIn(vector, 8 * count)).buffer);
  const entries = Array.from({ length: count }, (_, index) => words.slice(2 * index, 2 * index + 2));
  if (entries.reduce((sum, [, length]) => sum + length, 0) > 65_536) throw new CallError("EINVAL");
  for (const [address, length] of entries) caller.copyOut(address, caller.copyIn(address, length));

  let filled = 0;
  for (const [address, length] of entries) {
    const bytes = file.read(caller, length);
    caller.copyOut(address, bytes);
    filled += bytes.length;
  }
  return filled;
}

export default { calls: { 3000: readScattered } } satisfies Plugins;
