// A bare machine with paging and the temporal extension on, for trying single instructions.

import { ENCODINGS, encode } from "../../machine/isa/encoding.ts";
import type { Values } from "../../machine/isa/operands.ts";
import { Machine } from "../../machine/machine.ts";

export const RAM = 0x8000_0000;
export const [V, R, W, X, U, A, D] = [1, 2, 4, 8, 16, 64, 128];
export const [USER, SUPERVISOR, MACHINE] = [0, 1, 3];
/** A user page for the instruction under test. It is never timed. */
export const CODE = 0x1000;

const ROOT = RAM;
const LEAVES = RAM + 0x2000;
const FRAMES = RAM + 0x8000;

export const word = (name: string, values: Partial<Values> = {}) => {
  const encoding = ENCODINGS.get(name);
  if (!encoding) throw new Error(`no instruction ${name}`);
  return encode(encoding, values);
};

export class Rig {
  readonly machine: Machine;

  constructor(start = 0) {
    this.machine = new Machine(8 * 1024 * 1024, { kind: "wall", start });
    const { csrs } = this.hart;
    this.bus.write(ROOT, 4, ((LEAVES / 4096) << 10) | V);
    Object.assign(csrs, { satp: 0x8000_0000 | (ROOT / 4096), scheme: 1, delegatedExceptions: -1 });
    this.map(CODE, R | X | U);
    this.supervisor("settc", CODE, 0);
  }

  get hart() {
    return this.machine.hart;
  }

  get bus() {
    return this.machine.bus;
  }

  frame = (address: number) => FRAMES + address;
  leaf = (address: number) => LEAVES + (address >>> 12) * 4;

  /** Maps a page of the lowest 4 MiB, leaving its temporal fields alone. */
  map(address: number, flags: number) {
    this.bus.write(this.leaf(address), 4, ((this.frame(address) / 4096) << 10) | V | flags);
  }

  setTick(tick: number) {
    this.machine.clock.advanceTo(tick * 1_000_000);
  }

  /** Executes an instruction in S-mode with its operands in a0 and a1, and gives a0. */
  supervisor(name: string, a0 = 0, a1 = 0) {
    this.hart.csrs.privilege = SUPERVISOR;
    this.hart.x.set([a0, a1], 10);
    this.hart.execute(word(name, { rd: 10, rs1: 10, rs2: 11 }));
    return this.hart.x[10] >>> 0;
  }

  flush() {
    this.hart.csrs.privilege = SUPERVISOR;
    this.hart.execute(word("sfence.vma"));
  }

  /** Runs one instruction in U-mode from `pc`, and gives the trap that it took, if any. */
  user(instruction: number, { a0 = 0, a1 = 0, pc = CODE } = {}) {
    const { csrs, x } = this.hart;
    this.bus.write(this.frame(pc), 4, instruction);
    x.set([a0, a1], 10);
    this.hart.pc = pc;
    csrs.privilege = USER;
    this.machine.advance(1);
    if (csrs.privilege === USER) return undefined;
    return { cause: csrs.supervisor.cause, value: csrs.supervisor.value, epc: csrs.supervisor.epc };
  }
}
