// What npm runs after it installs this folder and before it packs it: the build.
// Plain JavaScript, because `npm install --global GIT-URL` runs it in a temporary clone that has no packages, not even tsx.

import { spawnSync } from "node:child_process";
import { existsSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const TSX = "node_modules/tsx/dist/cli.mjs";
const { npm_execpath: npm, npm_config_global_prefix: prefix = "", _PACOTE_NO_PREPARE_: gitUrl } = process.env;

function runNode(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: ["ignore", process.stderr, process.stderr] });
  if (status !== 0) process.exit(status ?? 1);
}

/** In that case npm also links the global package to the clone, which it then deletes. A copy outlives the clone. */
function replaceGlobalLinkWithCopy() {
  const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "timps");
  if (!existsSync(installed) || realpathSync(installed) !== realpathSync(".")) return;
  unlinkSync(installed);
  runNode(npm, "install", "--global", "--install-links", "--force", ".");
}

if (!existsSync(TSX)) {
  runNode(npm, "ci", "--global=false", "--location=project", "--prefix=.", "--include=dev", "--ignore-scripts");
}
runNode(TSX, "scripts/build.ts");
if (gitUrl) replaceGlobalLinkWithCopy();
