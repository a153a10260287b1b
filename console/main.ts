#!/usr/bin/env node
// Where the `timps` command starts: it runs command.ts, from the bundle if it can, since that loads far sooner.

import { loadBundle } from "./bundle.ts";

const words = process.argv.slice(2);
// Only the separate modules give a stack trace that names their files.
const { main } = process.env.TIMPS_DEBUG ? await import("./command.ts") : loadBundle(words);
await main(words);
