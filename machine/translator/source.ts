// From a region to the source of a JavaScript function that runs it, and gives the next pc.
//
//   1: lw   a1, 0(a0)        loop10: for (;;) {
//                              if ((budget = budget - 3 | 0) < 0) { pc = 17; unused = 3; break region; }
//                              address = x10 + 0 | 0; page = address >>> 12 << 1; tally = loads[page + 1];
//                              if (tally === 0 || (address & 3) !== 0) { pc = 17; unused = 3; break region; }
//                              counts = counts + tally | 0;
//                              x[11] = x11 = int32[address + loads[page] >> 2];
//      addi a0, a0, 4          x[10] = x10 = (x10 + 4) | 0;
//      bnez a1, 1b             if (x11 !== 0) { continue loop10; } else { pc = 28; break region; }
//                            }
//
// Registers are read from local variables, and written to the hart as well. So a way out has nothing to save, and does
// no more than set constants. That matters: the host's compiler throws optimized code away when it comes to an operation
// that it has not seen run. An odd pc asks the interpreter to do the instruction just below it.

import { Opcode } from "../isa/formats.ts";
import { ACCESSES, CONDITIONS, OPERATIONS } from "./expressions.ts";
import { analyse, type FlowNode, liveAtEntry } from "./flow.ts";
import { type Block, opcodeOf, type Step } from "./region.ts";

/** The words of the array through which a region and the translator talk. */
export const State = { budget: 0, counts: 1, address: 2 } as const;

function register(number: number): string {
  return number === 0 ? "0" : `x${number}`;
}

function leaveTo(pc: number): string {
  return `{ pc = ${pc | 0}; break region; }`;
}

/** `unused` instructions were paid for and have not been done. */
function handOver(pc: number, unused: number): string {
  return `{ pc = ${pc | 1}; unused = ${unused}; break region; }`;
}

function touchesMemory(step: Step): boolean {
  return step.instruction.name in ACCESSES;
}

/** Whether the step's result is overwritten before there is any way out of the region. */
function isFleeting({ rd }: Step, later: readonly Step[]): boolean {
  const next = later.find((step) => step.rd === rd || touchesMemory(step));
  return next !== undefined && !touchesMemory(next);
}

function statementOf(step: Step, later: readonly Step[]): string {
  const { pc, rd, rs1, rs2, imm, size, instruction } = step;
  const result = (value: string | number): string =>
    rd === 0 ? "" : `${isFleeting(step, later) ? "" : `x[${rd}] = `}x${rd} = ${value};`;
  const opcode = opcodeOf(step);
  switch (opcode) {
    case Opcode.lui:
      return result(imm << 12);
    case Opcode.auipc:
      return result((pc + (imm << 12)) | 0);
    case Opcode.jal:
      return result((pc + size) | 0);
    case Opcode.jalr:
      return `pc = (${register(rs1)} + ${imm}) & -2; ${result((pc + size) | 0)}`;
    case Opcode.branch:
      return "";
    case Opcode.immediate:
    case Opcode.register:
      return result(OPERATIONS[instruction.name](register(rs1), opcode === Opcode.register ? register(rs2) : `${imm}`));
  }
  const [view, shift] = ACCESSES[instruction.name];
  const table = opcode === Opcode.load ? "loads" : "stores";
  const isMisaligned = shift > 0 ? ` || (address & ${2 ** shift - 1}) !== 0` : "";
  const cell = `${view}[address + ${table}[page] >> ${shift}]`;
  return `address = ${register(rs1)} + ${imm} | 0; page = address >>> 12 << 1; tally = ${table}[page + 1];
    if (tally === 0${isMisaligned}) ${handOver(pc, later.length + 1)}
    counts = counts + tally | 0; ${opcode === Opcode.load ? result(cell) : `${cell} = ${register(rs2)};`}`;
}

/**
 * Lays the blocks out along the dominator tree. One with a single way in stands where that jump is. One where paths join
 * stands after a labelled statement that holds those paths, so that `break` leads to it.
 */
function structure(nodes: ReadonlyMap<number, FlowNode>, node: FlowNode, loops: readonly FlowNode[]): string {
  const within = node.beginsLoop ? [...loops, node] : loops;

  function jumpTo(pc: number): string {
    const target = nodes.get(pc);
    if (!target) return leaveTo(pc);
    // A jump back into the middle of a loop has no form in JavaScript. It becomes the entry of another region.
    if (target.order <= node.order) return within.includes(target) ? `continue loop${target.order};` : leaveTo(pc);
    return target.forwardJumpsIn > 1 ? `break to${target.order};` : `{ ${structure(nodes, target, within)} }`;
  }

  const { pc, steps, targets } = node.block;
  const last = steps[steps.length - 1];
  const lines = [
    `if ((budget = budget - ${steps.length} | 0) < 0) ${handOver(pc, steps.length)}`,
    ...steps.map((step, index) => statementOf(step, steps.slice(index + 1))),
  ];
  if (opcodeOf(last) === Opcode.branch) {
    const condition = CONDITIONS[last.instruction.name](register(last.rs1), register(last.rs2));
    lines.push(`if (${condition}) ${jumpTo(targets[0])} else ${jumpTo(targets[1])}`);
  } else if (opcodeOf(last) === Opcode.jalr) {
    lines.push(...targets.map((guess) => `if (pc === ${guess | 0}) ${jumpTo(guess)}`), "break region;");
  } else lines.push(jumpTo(targets[0]));

  const joins = [...nodes.values()].filter(({ dominator, forwardJumpsIn }) => dominator === node && forwardJumpsIn > 1);
  const body = joins.reduce(
    (inner, join) => `to${join.order}: {\n${inner}\n}\n${structure(nodes, join, within)}`,
    lines.join("\n"),
  );
  return node.beginsLoop ? `loop${node.order}: for (;;) {\n${body}\n}` : body;
}

export function sourceOf(entry: number, blocks: ReadonlyMap<number, Block>): string {
  const nodes = analyse(entry, blocks);
  const [first] = nodes.values();
  const live = liveAtEntry(nodes);
  const used = new Set(
    [...nodes.values()].flatMap(({ block }) => block.steps.flatMap(({ rd, rs1, rs2 }) => [rd, rs1, rs2])),
  );
  used.delete(0);
  return `let budget = state[${State.budget}], counts = state[${State.counts}], pc = 0, unused = 0, address = 0, page = 0, tally = 0;
    ${[...used].map((number) => `let x${number} = ${live & (1 << number) ? `x[${number}]` : 0};`).join(" ")}
    region: {\n${structure(nodes, first, [])}\n}
    state[${State.budget}] = budget + unused; state[${State.counts}] = counts; state[${State.address}] = address;
    return pc;`;
}
