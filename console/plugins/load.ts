// `--plugin`: a TypeScript file whose default export fills some of the kernel's interfaces.

import type { Plugins } from "../../kernel/policies/plugins.ts";
import { Failure } from "../failure.ts";
import { loadTypeScript } from "../typescript-files.ts";
import type { Watch } from "./crossings.ts";
import { guard } from "./guards.ts";

const KINDS: Readonly<Record<keyof Plugins, string>> = {
  scheduler: "function",
  replacement: "function",
  calls: "object",
};

export function loadPlugins(path: string, watch: Watch): Plugins {
  const plugins = loadTypeScript<{ default: Plugins }>(path).default;
  const parts = Object.entries(plugins ?? {});
  const isWrong = parts.some(([name, part]) => !part || typeof part !== KINDS[name as keyof Plugins]);
  if (!plugins || parts.length === 0 || isWrong) {
    throw new Failure(`${path} must end like: export default { scheduler, replacement, calls }, with any of the three`);
  }
  return guard(plugins, watch);
}
