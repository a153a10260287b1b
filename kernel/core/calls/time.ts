// The calls that read the clock or wait for it. To Linux's calls a tick is a second.

import { MOMENTS_PER_TICK } from "../../../machine/clock.ts";
import { CallError } from "../../abi/errors.ts";
import { packWords, unpackWords, wide } from "../../abi/layout.ts";
import { Suspension } from "../dispatcher.ts";
import type { Kernel } from "../kernel.ts";
import type { Thread } from "../process.ts";
import { interruptingAction } from "../system-call.ts";
import type { CoreCalls } from "./table.ts";

const NANOSECONDS_PER_SECOND = 1_000_000_000;
const NANOSECONDS_PER_MOMENT = NANOSECONDS_PER_SECOND / MOMENTS_PER_TICK;
/** Real time, monotonic time and their variants are all the reference clock. */
const CLOCKS: readonly number[] = [0, 1, 4, 5, 6, 7];
const ABSOLUTE = 1;

/** A `struct timespec`: 64 bits of seconds, and 64 of nanoseconds. */
function packTime(moments: number): Uint8Array {
  const seconds = Math.floor(moments / MOMENTS_PER_TICK);
  return packWords([...wide(seconds), ...wide((moments % MOMENTS_PER_TICK) * NANOSECONDS_PER_MOMENT)]);
}

/** The time at `address` after the moment `from`. A call that is handled again keeps its first deadline. */
export function deadlineOf(kernel: Kernel, thread: Thread, address: number, from: number): number {
  if (thread.call?.deadline !== undefined) return thread.call.deadline;
  const [low, high, nanoseconds] = unpackWords(kernel.memoryOf(thread).read(address, 16));
  if ((high | 0) < 0 || nanoseconds >= NANOSECONDS_PER_SECOND) throw new CallError("EINVAL");
  const seconds = high > 0 ? 2 ** 32 : low;
  const deadline = from + seconds * MOMENTS_PER_TICK + Math.ceil(nanoseconds / NANOSECONDS_PER_MOMENT);
  if (thread.call) thread.call.deadline = deadline;
  return deadline;
}

export const TIME_CALLS: CoreCalls = {
  now: ({ machine }) => machine.clock.now,

  sleep_until({ machine }, _, [tick]): number {
    if (machine.clock.now < tick) throw new Suspension(undefined, tick * MOMENTS_PER_TICK);
    return 0;
  },

  clock_gettime64(kernel, thread, [clock, address]): number {
    if (!CLOCKS.includes(clock)) throw new CallError("EINVAL");
    kernel.memoryOf(thread).write(address, packTime(kernel.machine.clock.moment));
    return 0;
  },

  clock_nanosleep_time64(kernel, thread, [clock, flags, address, remainder]): number {
    if (!CLOCKS.includes(clock)) throw new CallError("EINVAL");
    const { moment } = kernel.machine.clock;
    const deadline = deadlineOf(kernel, thread, address, flags & ABSOLUTE ? 0 : moment);
    if (moment >= deadline) return 0;
    if (interruptingAction(thread) && remainder !== 0 && !(flags & ABSOLUTE)) {
      kernel.memoryOf(thread).write(remainder, packTime(deadline - moment));
    }
    throw new Suspension(undefined, deadline);
  },
};
