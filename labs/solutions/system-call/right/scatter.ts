// read_scattered: one read into several buffers. All that can fail comes before the read.

import { type Arguments, CallError, type Caller, Mode, type Plugins } from "timps";
import { copyInVector } from "./vector.ts";

const READ_SCATTERED = 3000;
const MOST_BYTES = 65_536;

function readScattered(caller: Caller, [descriptor, vector, count]: Arguments): number {
  const file = caller.fileOf(descriptor, Mode.r);
  const entries = copyInVector(caller, vector, count);
  const total = entries.reduce((sum, { length }) => sum + length, 0);
  if (total > MOST_BYTES) throw new CallError("EINVAL");
  // Writing a buffer's own bytes back proves that it is writable, and changes nothing.
  for (const { address, length } of entries) caller.copyOut(address, caller.copyIn(address, length));
  if (total === 0) return 0;

  const bytes = file.read(caller, total);
  let offset = 0;
  for (const { address, length } of entries) {
    caller.copyOut(address, bytes.subarray(offset, offset + length));
    offset += length;
  }
  return bytes.length;
}

export default { calls: { [READ_SCATTERED]: readScattered } } satisfies Plugins;
