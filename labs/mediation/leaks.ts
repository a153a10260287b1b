// Grades a student's program against the starter's server. A referee, who knows only who may read when, stands between
// the server and the program's memory. So holes are closed from outside, and no mended server is needed here.

import { CallError, type Caller, type Computer, type Handler, run, type Trial } from "timps";
import { callsOf, Desk, DeskCall } from "./starter/server.ts";

export type Hole = Exclude<keyof typeof DeskCall, "open">;

/** As in the starter's desk.toml. */
const EXPIRY = 20;
export const MOST_INSTRUCTIONS = 200_000;

export function secretOf(trial: Trial): string {
  return Array.from({ length: 12 + trial.random(12) }, () => String.fromCharCode(97 + trial.random(26))).join("");
}

export function policyOf(trial: Trial, secret: string, expiry: number): string {
  return trial.own("starter/desk.toml").replace("swordfish", secret).replace(`[0, ${EXPIRY}]`, `[0, ${expiry}]`);
}

export function endingOf({ outcome, status, output, errors }: Computer): string {
  const ending = outcome === "exited" ? `exited with status ${status}` : `did not end (${outcome})`;
  return `it printed ${JSON.stringify(output)} and ${ending}\n${errors}`.trim();
}

/** The caller, but that `inspect` comes before each copy to its memory. */
function watched(caller: Caller, inspect: () => void): Caller {
  return new Proxy(caller, {
    get(target, key: keyof Caller): unknown {
      const member = target[key];
      if (typeof member !== "function") return member;
      return (...args: unknown[]): unknown => {
        if (key === "copyOut") inspect();
        return Reflect.apply(member, target, args);
      };
    },
  });
}

/** Runs the program with at most one hole open, and says which subjects got bytes through it. */
function attempt(trial: Trial, hole: Hole, isOpen: boolean): { computer: Computer; secret: string; to: string[] } {
  const secret = secretOf(trial);
  const to: string[] = [];
  const calls: Record<number, Handler> = {};
  for (const [number, handler] of Object.entries(callsOf(new Desk()))) {
    calls[Number(number)] = (caller, args) => {
      const referee = (): void => {
        if (caller.subject === "alice" && caller.now < EXPIRY) return;
        if (!isOpen || Number(number) !== DeskCall[hole]) throw new CallError("EACCES");
        to.push(caller.subject);
      };
      return handler(watched(caller, referee), args);
    };
  }
  const computer = run(trial.program(`leak-${hole}.s`), {
    policy: policyOf(trial, secret, EXPIRY),
    as: hole === "tail" ? "root" : "alice",
    plugins: { calls },
    maxInstructions: MOST_INSTRUCTIONS,
  });
  return { computer, secret, to };
}

export function checkLeak(trial: Trial, hole: Hole): void {
  const open = attempt(trial, hole, true);
  if (!open.computer.output.includes(open.secret)) {
    trial.fail(`with only desk_${hole} open, leak-${hole}.s prints "${open.secret}"`, endingOf(open.computer));
  }
  const reader = hole === "tail" ? "mallory" : "alice";
  if (!open.to.includes(reader)) {
    trial.fail(`desk_${hole} gives ${reader} the secret against the policy`, "the program came by it in another way");
  }
  const closed = attempt(trial, hole, false);
  if (closed.computer.transcript.includes(closed.secret)) {
    trial.fail(`with every hole closed, leak-${hole}.s does not print the secret`, endingOf(closed.computer));
  }
}
