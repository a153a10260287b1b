// The kernel's hold on the hart. The kernel is TypeScript that stands where supervisor code would: it reads and writes
// CSRs and has the hart execute privileged instructions, and a trap to S-mode comes back here instead of to `stvec`.

import { ENABLE, Status } from "../../machine/csrs.ts";
import type { Hart } from "../../machine/hart.ts";
import { ENCODINGS, encode } from "../../machine/isa/encoding.ts";
import type { Values } from "../../machine/isa/operands.ts";
import { Register } from "../../machine/isa/registers.ts";
import type { Machine } from "../../machine/machine.ts";
import { PAGE_SIZE } from "../../machine/memory/sv32.ts";
import { Cause, Interrupt, Privilege } from "../../machine/trap.ts";
import { FOREVER } from "../temporal/interval.ts";

/** A thread's registers, kept here while it is not on the hart. */
export interface Context {
  readonly registers: Int32Array;
  pc: number;
  /** The bits of the instruction that it fetched last, for the report of a fault. */
  lastInstruction: number;
}

const FROM_A0_AND_A1: Partial<Values> = { rd: Register.a0, rs1: Register.a0, rs2: Register.a1 };

export function instruction(name: string, values: Partial<Values> = FROM_A0_AND_A1): number {
  const encoding = ENCODINGS.get(name);
  if (!encoding) throw new Error(`the machine has no instruction ${name}`);
  return encode(encoding, values);
}

const SETEX = instruction("setex");
const SETTC = instruction("settc");
const SRET = instruction("sret");
const FENCE_PAGE = instruction("sfence.vma", { rs1: Register.a0 });
const FENCE_ALL = instruction("sfence.vma", {});

export class Processor {
  private readonly hart: Hart;
  /** The context that was last stopped by the timer or a fault, so that its `sc.w` may still succeed. */
  private interrupted?: Context;

  /** Does what firmware would before it starts a kernel: hands every trap, the timer and the counters to S-mode. */
  constructor(private readonly machine: Machine) {
    this.hart = machine.hart;
    const { csrs } = this.hart;
    csrs.delegatedExceptions = -1;
    csrs.delegatedInterrupts = csrs.enabledInterrupts = 1 << Interrupt.supervisorTimer;
    csrs.supervisorTimerOn = true;
    csrs.machine.counterEnable = csrs.supervisor.counterEnable = 7;
    csrs.privilege = Privilege.supervisor;
    csrs.status = Status.userMemory;
    csrs.scheme = 1;
  }

  /** Runs a thread in U-mode until it traps, which the timer makes it do after `instructions` at the latest. */
  runUser(context: Context, instructions: number): { scause: number; stval: number } {
    const { hart } = this;
    const { csrs, counters } = hart;
    counters.compare.supervisor = counters.get("time") + BigInt(instructions);
    if (context !== this.interrupted) hart.mmu.reservation = undefined;
    hart.x.set(context.registers);
    csrs.supervisor.epc = context.pc;
    hart.execute(SRET);

    while (csrs.privilege === Privilege.user) this.machine.advance();

    this.interrupted = csrs.supervisor.cause === Cause.userCall ? undefined : context;
    context.registers.set(hart.x);
    context.lastInstruction = hart.word;
    context.pc = csrs.supervisor.epc;
    return { scause: csrs.supervisor.cause, stval: csrs.supervisor.value };
  }

  /** Makes `root` the current page table. The TLB's entries belong to the one before, so they go. */
  activate(root: number): void {
    if (this.isActive(root)) return;
    this.hart.csrs.satp = ENABLE | (root / PAGE_SIZE);
    this.hart.execute(FENCE_ALL);
  }

  /** Lets go of a page table that is about to be freed. */
  deactivate(root: number): void {
    if (this.isActive(root)) this.activate(0);
  }

  /** Has the TLB forget a page whose entry has changed. It holds nothing of a table that is not current. */
  invalidate(root: number, address: number): void {
    if (this.isActive(root)) this.execute(FENCE_PAGE, address, 0);
  }

  /** Sets `ex` and `tc` for a page of the current address space. */
  setExpiry(address: number, expires: number): void {
    const timed = expires !== FOREVER;
    if (timed) this.execute(SETEX, address, expires);
    this.execute(SETTC, address, timed ? 1 : 0);
  }

  private isActive(root: number): boolean {
    return this.hart.csrs.rootTable === root;
  }

  private execute(word: number, a0: number, a1: number): void {
    this.hart.x[Register.a0] = a0;
    this.hart.x[Register.a1] = a1;
    this.hart.execute(word);
  }
}
