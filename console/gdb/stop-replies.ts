// How gdb is told why the program stands still, or how it ended.

import { signalName } from "../../kernel/abi/signals.ts";
import type { Reason } from "../debugger/stops.ts";
import { hexByte } from "./packets.ts";

/** The protocol numbers signals in its own way, from 1. */
// biome-ignore format: in rows of eight, so that a number is easy to count to
const GDB_SIGNALS: readonly string[] = [
  "SIGHUP", "SIGINT", "SIGQUIT", "SIGILL", "SIGTRAP", "SIGABRT", "SIGEMT", "SIGFPE",
  "SIGKILL", "SIGBUS", "SIGSEGV", "SIGSYS", "SIGPIPE", "SIGALRM", "SIGTERM", "SIGURG",
  "SIGSTOP", "SIGTSTP", "SIGCONT", "SIGCHLD", "SIGTTIN", "SIGTTOU", "SIGIO", "SIGXCPU",
  "SIGXFSZ", "SIGVTALRM", "SIGPROF", "SIGWINCH", "SIGLOST", "SIGUSR1", "SIGUSR2", "SIGPWR",
];
const UNKNOWN_SIGNAL = 143;
const WATCH_NAMES = { write: "watch", read: "rwatch", access: "awatch" } as const;

export function signalField(name: string): string {
  return hexByte(GDB_SIGNALS.indexOf(name) + 1 || UNKNOWN_SIGNAL);
}

export function stopReply(reason: Reason, thread: number): string {
  const usual = reason.kind === "pause" ? "SIGINT" : "SIGTRAP";
  const signal = reason.kind === "fault" ? signalName(reason.signal.signal) : usual;
  return `T${signalField(signal)}${detailOf(reason)}thread:${thread.toString(16)};`;
}

function detailOf(reason: Reason): string {
  switch (reason.kind) {
    case "breakpoint":
      return "swbreak:;";
    case "watchpoint":
      return `${WATCH_NAMES[reason.watchpoint.on]}:${reason.address.toString(16)};`;
    case "start":
      return "replaylog:begin;";
    case "end":
      return "replaylog:end;";
    default:
      return "";
  }
}
