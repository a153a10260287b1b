// Keeps two commands off one image. The lock belongs to the process, so the host ends it however the process ends.

import { once } from "node:events";
import type { BigIntStats } from "node:fs";
import { createServer } from "node:net";

const HAS_LOCKING_OPEN: boolean = ["darwin", "freebsd", "netbsd", "openbsd"].includes(process.platform);
const O_EXLOCK = 0x20;
/** All of `sun_path`, so that it does not matter whether a release of Node pads the name. */
const ABSTRACT_NAME_LENGTH = 108;

/** On macOS and the BSDs, `open` itself takes the lock, or fails with `EAGAIN`. */
export const LOCKING_FLAGS: number = HAS_LOCKING_OPEN ? O_EXLOCK : 0;

export function isLockRefusal(error: unknown): boolean {
  return ["EAGAIN", "EADDRINUSE"].includes((error as NodeJS.ErrnoException).code ?? "");
}

/**
 * Elsewhere the lock is a name that one process at a time can listen on, and that is no file: an abstract socket on
 * Linux, a pipe on Windows. It is made of the image's device and inode, which every path to the image shares.
 * Gives the function that releases it.
 */
export async function lock({ dev, ino }: BigIntStats): Promise<() => void> {
  if (HAS_LOCKING_OPEN) return () => {};
  const name = `timps-disk-${dev}-${ino}`;
  const address = process.platform === "win32" ? `\\\\.\\pipe\\${name}` : `\0${name}`.padEnd(ABSTRACT_NAME_LENGTH, "-");
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(address), "listening");
  return () => void server.close();
}
