// The policy server: puts a policy in place at boot, and lets root change it from inside the system.

import { CallError } from "../abi/errors.ts";
import { At } from "../abi/flags.ts";
import { packWords } from "../abi/layout.ts";
import type { Caller, GuardedObject, Handlers } from "../server.ts";
import type { Interval } from "../temporal/interval.ts";
import { ALL_MODES } from "../temporal/modes.ts";
import { ANY } from "../temporal/phi.ts";
import { isSubjectName, type Policy, ROOT } from "../temporal/policy.ts";
import { type FileServer, requireWritableVolume } from "./files/file-server.ts";
import { copyInPath, existing, homeOf } from "./files/paths.ts";

export function applyPolicy(files: FileServer, { subjects, objects, grants }: Policy): void {
  const { matrix } = files.core;
  for (const { name, interval } of subjects) {
    files.makeDirectories(homeOf(name));
    matrix.setSubject(name, interval);
  }
  const guarded = new Map<string, GuardedObject>();
  for (const { path, interval, content } of objects) {
    try {
      const object = { id: files.install(path, content).id, name: path };
      guarded.set(path, object);
      matrix.setLabel(object, interval);
    } catch (thrown) {
      if (!(thrown instanceof CallError)) throw thrown;
      throw new CallError(thrown.name, `the policy's object ${path} cannot be made: ${thrown.message}`);
    }
  }
  for (const { subject, object, modes, phi } of grants) {
    const target = guarded.get(object);
    if (target) matrix.setGrant(subject, target, modes, phi);
  }
}

function requireRoot(caller: Caller): void {
  if (caller.subject !== ROOT) throw new CallError("EPERM");
}

function checkedInterval(start: number, end: number): Interval {
  if (start >= end) throw new CallError("EINVAL");
  return { start, end };
}

export function policyCalls(files: FileServer): Handlers {
  const { matrix } = files.core;

  function objectAt(caller: Caller, address: number): GuardedObject {
    const place = files.find(caller, At.currentDirectory, address);
    const node = existing(place);
    if (node.kind !== "file") throw new CallError("EISDIR");
    return { id: node.id, name: place.path };
  }

  function labelOf({ id }: GuardedObject): Interval {
    const label = matrix.label(id);
    if (!label) throw new CallError("ENODATA");
    return label;
  }

  return {
    set_subject(caller, [address, start, end]): number {
      requireRoot(caller);
      const name = copyInPath(caller, address);
      const interval = checkedInterval(start, end);
      if (!isSubjectName(name)) throw new CallError("EINVAL");
      files.makeDirectories(homeOf(name));
      matrix.setSubject(name, interval);
      return 0;
    },

    set_label(caller, [path, start, end]): number {
      requireRoot(caller);
      requireWritableVolume(existing(files.find(caller, At.currentDirectory, path)));
      matrix.setLabel(objectAt(caller, path), checkedInterval(start, end));
      return 0;
    },

    set_grant(caller, [name, path, modes, to, ts, so]): number {
      requireRoot(caller);
      const subject = copyInPath(caller, name);
      const object = objectAt(caller, path);
      if (modes === 0 || modes & ~ALL_MODES || (to | ts | so) & ~ANY) throw new CallError("EINVAL");
      if (!matrix.subject(subject)) throw new CallError("ESRCH");
      labelOf(object);
      matrix.setGrant(subject, object, modes, { to, ts, so });
      return 0;
    },

    get_label(caller, [path, result]): number {
      const { start, end } = labelOf(objectAt(caller, path));
      caller.copyOut(result, packWords([start, end]));
      return 0;
    },
  };
}
