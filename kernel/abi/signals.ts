// Linux's signals, and the codes that say why one was sent.

// biome-ignore format: in rows of eight, so that a number is easy to count to
const NAMES = [
  "SIGHUP", "SIGINT", "SIGQUIT", "SIGILL", "SIGTRAP", "SIGABRT", "SIGBUS", "SIGFPE",
  "SIGKILL", "SIGUSR1", "SIGSEGV", "SIGUSR2", "SIGPIPE", "SIGALRM", "SIGTERM", "SIGSTKFLT",
  "SIGCHLD", "SIGCONT", "SIGSTOP", "SIGTSTP", "SIGTTIN", "SIGTTOU", "SIGURG", "SIGXCPU",
  "SIGXFSZ", "SIGVTALRM", "SIGPROF", "SIGWINCH", "SIGIO", "SIGPWR", "SIGSYS",
] as const;

export const Signal = Object.fromEntries(NAMES.map((name, index) => [name, index + 1])) as Readonly<
  Record<(typeof NAMES)[number], number>
>;

export function signalName(signal: number): string {
  return NAMES[signal - 1] ?? `signal ${signal}`;
}

/** The values of `si_code`. */
export const SignalCode = { childExited: 1, childKilled: 2 } as const;
