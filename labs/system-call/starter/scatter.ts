// read_scattered: one read into several buffers. As it stands it refuses every call: the places marked TODO are yours.

import { type Arguments, CallError, type Caller, type Plugins } from "timps";

const READ_SCATTERED = 3000;

function readScattered(_caller: Caller, [_descriptor, _vector, _count]: Arguments): number {
  // TODO: copy the vector in, and check all that can fail.
  // TODO: read from the file once, and copy the bytes out.
  throw new CallError("ENOSYS");
}

export default { calls: { [READ_SCATTERED]: readScattered } } satisfies Plugins;
