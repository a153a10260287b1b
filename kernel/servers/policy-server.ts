// The policy server: lets root change the policy from inside the system. A change is on the disk when its call returns.

import { CallError } from "../abi/errors.ts";
import { At } from "../abi/flags.ts";
import { packWords } from "../abi/layout.ts";
import type { Caller, Handlers } from "../server.ts";
import type { Interval } from "../temporal/interval.ts";
import { ALL_MODES } from "../temporal/modes.ts";
import { ANY } from "../temporal/phi.ts";
import { isSubjectName, ROOT } from "../temporal/policy.ts";
import { type FileServer, requireWritableVolume } from "./files/file-server.ts";
import { copyInPath, existing } from "./files/paths.ts";
import type { SetUp } from "./storage/set-up.ts";
import type { NamedFile } from "./storage/stored-policy.ts";

function requireRoot(caller: Caller): void {
  if (caller.subject !== ROOT) throw new CallError("EPERM");
}

function checkedInterval(start: number, end: number): Interval {
  if (start >= end) throw new CallError("EINVAL");
  return { start, end };
}

export function policyCalls(files: FileServer, setUp: SetUp): Handlers {
  const { matrix } = files.core;
  const { stored } = setUp;

  function objectAt(caller: Caller, address: number): NamedFile {
    const place = files.find(caller, At.currentDirectory, address);
    const node = existing(place);
    if (node.kind !== "file") throw new CallError("EISDIR");
    return { node, path: place.path };
  }

  function labelOf({ node }: NamedFile): Interval {
    const label = matrix.label(node.id);
    if (!label) throw new CallError("ENODATA");
    return label;
  }

  return {
    set_subject(caller, [address, start, end]): number {
      requireRoot(caller);
      const name = copyInPath(caller, address);
      const interval = checkedInterval(start, end);
      if (!isSubjectName(name)) throw new CallError("EINVAL");
      setUp.setSubjects([{ name, interval }]);
      try {
        setUp.furnish(name);
      } catch (thrown) {
        // The subject is set all the same, and a later boot tries its home again.
        if (!(thrown instanceof CallError)) throw thrown;
      }
      stored.disk.sync();
      return 0;
    },

    set_label(caller, [path, start, end]): number {
      requireRoot(caller);
      const object = objectAt(caller, path);
      requireWritableVolume(object.node);
      stored.setLabel(object, checkedInterval(start, end));
      stored.disk.sync();
      return 0;
    },

    set_grant(caller, [name, path, modes, to, ts, so]): number {
      requireRoot(caller);
      const subject = copyInPath(caller, name);
      const object = objectAt(caller, path);
      if (modes === 0 || modes & ~ALL_MODES || (to | ts | so) & ~ANY) throw new CallError("EINVAL");
      if (!matrix.subject(subject)) throw new CallError("ESRCH");
      labelOf(object);
      stored.setGrant(object, { subject, modes, phi: { to, ts, so } });
      stored.disk.sync();
      return 0;
    },

    get_label(caller, [path, result]): number {
      const { start, end } = labelOf(objectAt(caller, path));
      caller.copyOut(result, packWords([start, end]));
      return 0;
    },
  };
}
