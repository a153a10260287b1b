// The file calls of a puppet, by path.

import { AT_FDCWD, O_CREAT, O_WRONLY, type Puppet } from "../../../support/puppet.ts";

export function callsOf(puppet: Puppet) {
  return {
    link: (from: string, to: string) => puppet.call("linkat", AT_FDCWD, from, AT_FDCWD, to, 0),
    rename: (from: string, to: string) => puppet.call("renameat2", AT_FDCWD, from, AT_FDCWD, to, 0),
    unlink: (path: string) => puppet.call("unlinkat", AT_FDCWD, path, 0),
    rmdir: (path: string) => puppet.call("unlinkat", AT_FDCWD, path, 0x200),
    mkdir: (path: string) => puppet.call("mkdirat", AT_FDCWD, path),
    create: (path: string) => puppet.call("openat", AT_FDCWD, path, O_CREAT | O_WRONLY),

    /** The file's text, or the error of opening or reading it. */
    contents(path: string) {
      const descriptor = puppet.call("openat", AT_FDCWD, path, 0);
      return typeof descriptor === "string" ? descriptor : puppet.read(descriptor);
    },

    cwd: () => Buffer.from(puppet.peek(puppet.scratch, puppet.must("getcwd", puppet.scratch, 4096) - 1)).toString(),

    status(path: string) {
      puppet.must("statx", AT_FDCWD, path, 0, 0x7ff, puppet.scratch);
      const words = puppet.words(puppet.scratch, 36);
      return { links: words[4], size: words[10], device: words[35] };
    },

    /** It reads a few entries at a time, and tells `visit` of each. */
    list(path: string, visit = (_name: string) => {}) {
      const descriptor = puppet.open(path);
      const names: string[] = [];
      for (;;) {
        const records = Buffer.from(
          puppet.peek(puppet.scratch, puppet.must("getdents64", descriptor, puppet.scratch, 64)),
        );
        if (records.length === 0) return names;
        for (let at = 0; at < records.length; at += records.readUInt16LE(at + 16)) {
          names.push(records.toString("utf8", at + 19, records.indexOf(0, at + 19)));
          visit(names[names.length - 1]);
        }
      }
    },
  };
}
