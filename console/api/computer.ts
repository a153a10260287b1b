// A system for scripts: it boots in this process, on the virtual clock, and keeps what comes out of it.

import { timesOf } from "../../kernel/core/lifecycle.ts";
import type { KernelEvent, ProcessTimes } from "../../kernel/events.ts";
import { MEMORY_LIMITS, type RunState, type Statistics, type TimedMapping } from "../../kernel/host.ts";
import type { Plugins } from "../../kernel/policies/plugins.ts";
import { stateOf } from "../../kernel/status.ts";
import { System } from "../../kernel/system.ts";
import { ROOT } from "../../kernel/temporal/policy.ts";
import { readPolicy } from "../../kernel/temporal/policy-file.ts";
import type { SchemeName } from "../../kernel/temporal/schemes.ts";
import { INSTRUCTIONS_PER_TICK, MOMENTS_PER_TICK } from "../../machine/clock.ts";
import type { BlockStore } from "../../machine/devices/disk.ts";
import type { EngineName } from "../../machine/machine.ts";
import { PAGE_SIZE } from "../../machine/memory/sv32.ts";
import { GUEST_ASSEMBLER } from "../guest-assembler.ts";
import { type Boot, type Guest, startGuest } from "../session/guest.ts";
import { homeFiles, systemFiles } from "../userland.ts";
import { assemble, bytesOf, type Content } from "./assemble.ts";

/** Those without a comment are the command's options of the same name. */
export interface BootSettings {
  /** The text of a policy file. An object's `source` is looked up in `sources`. */
  readonly policy?: Content;
  readonly sources?: Readonly<Record<string, Content>>;
  /** Further files in the guest, by their absolute paths. */
  readonly files?: Readonly<Record<string, Content>>;
  readonly as?: string;
  readonly scheme?: SchemeName;
  readonly start?: number;
  readonly tick?: number;
  /** In bytes. */
  readonly memory?: number;
  readonly engine?: EngineName;
  /** By default 1,000,000,000, so that no script hangs. */
  readonly maxInstructions?: number;
  readonly plugins?: Plugins;
  /** A formatted disk, in place of a fresh one. */
  readonly disk?: BlockStore;
}

export interface RunSettings extends BootSettings {
  readonly args?: readonly string[];
  /** All of standard input. */
  readonly input?: Content;
  readonly bare?: boolean;
}

export interface ProcessSummary extends ProcessTimes {
  readonly pid: number;
  readonly program: string;
  readonly subject: string;
  readonly state: "R" | "S" | "T" | "Z";
}

const SLICE = 200_000;
const KEPT = { characters: 16 * 1024 * 1024, events: 100_000 } as const;

export class Computer {
  /** Standard output and standard error, and both in the order written. Each stops growing at 16 Mi characters. */
  output = "";
  errors = "";
  transcript = "";
  /** The first 100,000. */
  readonly events: KernelEvent[] = [];
  private state: RunState = { kind: "running" };
  private readonly guest: Guest;

  /** Use `boot`, `start` or `run`. */
  constructor(settings: BootSettings, how: Pick<Boot, "program" | "terminal" | "bare">) {
    const decoders = { output: new TextDecoder(), error: new TextDecoder() };
    this.guest = startGuest(
      { ...bootOf(settings), ...how },
      {
        output: (stream, bytes) => {
          if (this.transcript.length >= KEPT.characters) return;
          const text = decoders[stream].decode(bytes, { stream: true });
          this[stream === "output" ? "output" : "errors"] += text;
          this.transcript += text;
        },
        event: (event) => this.events.length < KEPT.events && this.events.push(event),
      },
    );
  }

  /** Why it last stopped. It is `waiting` if only input could wake a thread. */
  get outcome(): "running" | "waiting" | "exited" | "instruction-limit" | "end-of-time" {
    const { state } = this;
    return state.kind !== "idle" ? state.kind : state.until === undefined ? "waiting" : "running";
  }

  /** The exit status, once it has exited. For a signal it is 128 plus the number. */
  get status(): number | undefined {
    return this.state.kind === "exited" ? this.state.status : undefined;
  }

  get now(): number {
    return this.guest.clock.now;
  }

  /** Runs, skipping over sleeps, until `done` holds, the system halts, or only input could wake it. */
  runUntil(done: () => boolean = () => false): this {
    while (!done()) {
      this.state = this.guest.run(SLICE);
      if (this.state.kind === "running") continue;
      if (this.state.kind !== "idle" || this.state.until === undefined || done()) break;
      this.guest.clock.advanceTo(this.state.until);
    }
    return this;
  }

  /** Moves the clock to the start of a tick, and runs nothing. */
  advanceTo(tick: number): this {
    this.guest.clock.advanceTo(tick * MOMENTS_PER_TICK);
    return this;
  }

  type(input: Content): this {
    this.guest.type(bytesOf(input));
    return this;
  }

  endInput(): this {
    this.guest.endInput();
    return this;
  }

  /** Types a line at the shell's prompt, and gives what was written between its echo and the next prompt. */
  command(line: string): string {
    const isAsked = (): boolean => this.guest.wantsInput;
    const { transcript } = this.runUntil(isAsked);
    const prompt = transcript.slice(transcript.lastIndexOf("\n") + 1).match(/[^\s]*\$ $/)?.[0] ?? "";
    const from = this.type(`${line}\n`).transcript.length;
    const written = this.runUntil(isAsked).transcript.slice(from);
    return prompt && written.endsWith(prompt)
      ? written.slice(0, -prompt.length)
      : written.replace(/(?<=^|\n)\S+\$ $/, "");
  }

  statistics(): Statistics {
    return this.guest.statistics();
  }

  mappings(): TimedMapping[] {
    return this.guest.timedMappings();
  }

  processes(): ProcessSummary[] {
    if (!(this.guest instanceof System)) return [];
    const { kernel } = this.guest;
    return [...kernel.processes.values()].map((one) => ({
      pid: one.pid,
      program: one.name,
      subject: one.subject,
      state: stateOf(one),
      ...timesOf(kernel, one),
    }));
  }

  /** A file on the guest's disk, whatever the policy says of it. */
  file(path: string): Uint8Array | undefined {
    if (!(this.guest instanceof System)) return undefined;
    this.guest.kernel.objects.flushAll();
    let node: ReturnType<System["disk"]["root"]["lookUp"]> = this.guest.disk.root;
    for (const name of path.split("/").filter(Boolean))
      node = node?.kind === "directory" ? node.lookUp(name) : undefined;
    return node?.kind === "file" ? node.read(0, node.size) : undefined;
  }
}

function bootOf({
  policy,
  sources = {},
  files = {},
  memory = MEMORY_LIMITS.usual,
  ...settings
}: BootSettings): Omit<Boot, "program" | "terminal"> {
  const {
    start = 0,
    tick = INSTRUCTIONS_PER_TICK.usual,
    maxInstructions = 1e9,
    as = ROOT,
    scheme,
    engine,
    plugins,
    disk,
  } = settings;
  if (memory % PAGE_SIZE !== 0 || memory < MEMORY_LIMITS.least || memory > MEMORY_LIMITS.most) {
    throw new RangeError(`memory must be whole pages, from ${MEMORY_LIMITS.least} to ${MEMORY_LIMITS.most} bytes`);
  }
  if (!Number.isInteger(tick) || tick < 1 || !Number.isInteger(start) || start < 0) {
    throw new RangeError("tick must be a whole number from 1, and start one from 0");
  }
  const source = (name: string): Uint8Array => {
    if (!Object.hasOwn(sources, name)) throw new Error(`${name} is not among the sources`);
    return bytesOf(sources[name]);
  };
  return {
    clock: { kind: "virtual", start, instructionsPerTick: tick },
    policy: policy === undefined ? undefined : readPolicy("policy.toml", bytesOf(policy), source),
    files: [...systemFiles(), ...Object.entries(files).map(([path, content]) => ({ path, bytes: bytesOf(content) }))],
    skeleton: homeFiles(),
    assembler: GUEST_ASSEMBLER,
    instructionLimit: maxInstructions,
    subject: as,
    ...{ memory, scheme, engine, plugins, disk },
  };
}

/** A system that will run the shell. */
export function boot(settings: BootSettings = {}): Computer {
  return new Computer(settings, { terminal: "interactive", program: { path: "/bin/init", argv: ["init"] } });
}

/** A system that will run one program, given as source or as an ELF file. Nothing has run yet. */
export function start(program: Content, { args = [], input, bare, ...settings }: RunSettings = {}): Computer {
  const elf = typeof program === "string" ? assemble(program, { bare }) : program;
  const path = "/run/program";
  const how = { terminal: "raw", program: { path, argv: ["program", ...args] }, bare: bare ? elf : undefined } as const;
  const computer = new Computer({ ...settings, files: { ...settings.files, [path]: elf } }, how);
  return input === undefined ? computer : computer.type(input).endInput();
}

/** Runs one program as far as it goes, as `timps run` would. */
export function run(program: Content, settings: RunSettings = {}): Computer {
  return start(program, { ...settings, input: settings.input ?? "" }).runUntil();
}
