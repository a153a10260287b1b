// Plays a list of visits against the submitted server, and compares each reply with what the handout says.

import { assemble, type Computer, Errno, Mode, start, type Trial } from "timps";

export const Ask = { read: 1, write: 2, wait: 3 } as const;
export const MOST_TICKS = 10;
const DATA_LENGTH = 8;
const SUBJECTS = ["reader", "writer", "guest"];

export interface Visit {
  /** Each visit has a tick of its own, and none comes while the server waits. */
  readonly at: number;
  readonly kind: number;
  readonly ticks: number;
  readonly length?: number;
  readonly pages?: number;
  readonly killed?: boolean;
}

interface Reply {
  readonly tick: number;
  readonly status: number;
  readonly due?: number;
  readonly modes?: number;
  readonly until?: number;
  readonly word?: number;
}

function describe({ tick, status, due, modes, until, word }: Reply): string {
  const loan = modes ? `${modes & Mode.w ? "rw" : "r"} until tick ${until} on a page that begins ${word}` : "no loan";
  return `at tick ${tick}, status ${status}${status === -Errno.EBUSY ? `, due ${due}` : ""}, ${loan}`;
}

/** A writer leaves `mark` plus the tick of its visit in the page's first word, which begins as `mark`. */
function expectedReplies(visits: readonly Visit[], grantEnd: number, mark: number): Reply[] {
  let due = 0;
  let word = mark;
  return visits.map(({ at, kind, ticks, length = DATA_LENGTH, killed }): Reply => {
    const isValid = length === DATA_LENGTH && ticks !== 0 && kind >= Ask.read && kind <= Ask.wait;
    if (!isValid) return { tick: at, status: -Errno.EINVAL };
    const tick = kind === Ask.wait ? Math.max(at, due) : at;
    if (tick >= grantEnd) return { tick, status: -Errno.ETIME };
    if (kind === Ask.write && tick < due) return { tick, status: -Errno.EBUSY, due };
    const until = Math.min(tick + ticks, tick + MOST_TICKS, grantEnd);
    const reply = { tick, status: 0, modes: kind === Ask.read ? Mode.r : Mode.r | Mode.w, until, word };
    if (kind !== Ask.read && !killed) [due, word] = [until, mark + at];
    return reply;
  });
}

function clientsFor(trial: Trial, visits: readonly Visit[], mark: number): Uint8Array {
  const records = visits.map(({ at, kind, ticks, length = DATA_LENGTH, pages = 0, killed }, index) => {
    const subject = `as_${SUBJECTS[index % SUBJECTS.length]}`;
    return `.word ${[at, subject, kind, ticks, length, pages, killed ? 1 : 0, mark + at]}`;
  });
  const names = SUBJECTS.map((name) => `as_${name}: .asciz "${name}"`);
  const source = [trial.own("visitors.s"), ".data", ".balign 4", "visits:", ...records, ".word 0", ...names, ""];
  const include = (name: string): string | undefined =>
    name === "protocol.inc" ? trial.own(`starter/${name}`) : undefined;
  return assemble(source.join("\n"), { include });
}

function requestOf({ at, kind, ticks, length = DATA_LENGTH, pages, killed }: Visit): string {
  const extras = `${length === DATA_LENGTH ? "" : `, length ${length}`}${pages ? `, lending ${pages} page(s)` : ""}`;
  return `tick ${at}: kind ${kind}, ${ticks} ticks${extras}${killed ? ", killed a tick later" : ""}`;
}

export function play(trial: Trial, visits: readonly Visit[], grantEnd: number = 1000): Computer {
  const board = Uint8Array.from({ length: 4 }, () => trial.random(100));
  const mark = new DataView(board.buffer).getUint32(0, true);
  const policy = trial
    .own("starter/policy.toml")
    .replace("[0, 300]", `[0, ${grantEnd}]`)
    .replace(/^text = .*/m, 'source = "board"');
  const computer = start(clientsFor(trial, visits, mark), {
    policy: policy + SUBJECTS.map((name) => `[subjects.${name}]\ninterval = [0, "forever"]\n`).join(""),
    sources: { board },
    files: { "/bin/board": trial.program("board.s") },
    maxInstructions: 1_000_000,
  }).runUntil();

  const replies = new Map<number, string>();
  for (const [, visit, fields] of computer.output.matchAll(/^visit (\d+): (.*)$/gm)) {
    const [tick, status, due, modes, until, word] = fields.split(" ").map(Number);
    replies.set(Number(visit), describe({ tick, status, due, modes, until, word }));
  }
  const trouble = computer.outcome === "instruction-limit" ? "the server ran on without waiting" : computer.errors;
  for (const [index, reply] of expectedReplies(visits, grantEnd, mark).entries()) {
    const actual = replies.get(visits[index].at);
    if (visits[index].killed || actual === describe(reply)) continue;
    const earlier = visits.slice(Math.max(0, index - 3), index).map(requestOf);
    trial.fail(
      `the reply to [${requestOf(visits[index])}] is: ${describe(reply)}`,
      [actual ?? "no reply came", trouble, index > 0 && `just before: [${earlier.join("] [")}]`]
        .filter(Boolean)
        .join("; "),
    );
  }
  return computer;
}
