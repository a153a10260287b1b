// The calls that read the clock or wait for it.

import { MOMENTS_PER_TICK } from "../../../machine/clock.ts";
import { Suspension } from "../dispatcher.ts";
import type { CoreCalls } from "./table.ts";

export const TIME_CALLS: CoreCalls = {
  now: ({ machine }) => machine.clock.now,

  sleep_until({ machine }, _, [tick]): number {
    if (machine.clock.now < tick) throw new Suspension(undefined, tick * MOMENTS_PER_TICK);
    return 0;
  },
};
