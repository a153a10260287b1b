// Loaded into a measured process, to report its peak of resident memory as it exits.

const { existsSync, readFileSync, writeSync } = require("node:fs");

const STATUS = "/proc/self/status";

// Linux's maxRSS starts at the size of the parent that forked the process. VmHWM starts afresh at the exec.
process.on("exit", () => {
  const kibibytes = existsSync(STATUS)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"))[1]
    : process.resourceUsage().maxRSS;
  writeSync(2, `\npeak bytes: ${kibibytes * 1024}\n`);
});
