// Which handler serves which call: the core's own, and those that it hands to a server.

import { CALL_NUMBERS, type CallName } from "../../abi/calls.ts";
import type { Handlers } from "../../server.ts";
import { ThreadAsCaller } from "../boundary.ts";
import type { CallHandler, Kernel } from "../kernel.ts";
import { DESCRIPTOR_CALLS } from "./descriptors.ts";
import { MEMORY_CALLS } from "./memory.ts";
import { PROCESS_CALLS } from "./processes.ts";
import { TIME_CALLS } from "./time.ts";

export type CoreCalls = Partial<Record<CallName, CallHandler>>;

export function registerCalls(kernel: Kernel, servers: readonly Handlers[]): void {
  const own: CoreCalls = { ...DESCRIPTOR_CALLS, ...MEMORY_CALLS, ...PROCESS_CALLS, ...TIME_CALLS };
  const served: Handlers = Object.assign({}, ...servers);
  for (const [name, number] of Object.entries(CALL_NUMBERS) as [CallName, number][]) {
    const server = served[name];
    const handler: CallHandler | undefined = server
      ? (_, thread, args) => server(new ThreadAsCaller(kernel, thread), args)
      : own[name];
    if (!handler) throw new Error(`nothing handles the system call ${name}`);
    kernel.calls.set(number, handler);
  }
}
