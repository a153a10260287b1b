// The labels of a disassembly. It is one file, so each needs a name of its own that the grammar accepts.

import type { ProgramSymbol, Section } from "../../machine/elf/image.ts";
import { hexadecimal } from "./numbers.ts";

const ENTRY = "_start";
const LONGEST_NAME = 200;

export class Labels {
  /** What start-up code puts in `gp`, if the program says so. */
  readonly globalPointer?: number;
  private readonly byAddress = new Map<number, string[]>();
  private readonly taken = new Set<string>();

  constructor(entry: number, symbols: readonly ProgramSymbol[], sections: readonly Section[]) {
    this.globalPointer = symbols.find(({ name }) => name === "__global_pointer$")?.value;
    this.add(ENTRY, entry);
    for (const { name, value, section } of symbols) {
      const isEntry = name === ENTRY && value === entry;
      if (section !== undefined && !isEntry && sections.some((each) => holds(each, value))) this.add(name, value);
    }
  }

  at(address: number): readonly string[] {
    return this.byAddress.get(address) ?? [];
  }

  /** The first label at the address. One is made up if there is none. */
  require(address: number): string {
    return this.at(address)[0] ?? this.add(`.L${hexadecimal(address)}`, address);
  }

  /** The section's own address, and each within it that has a label, in order. */
  startsIn(section: Section): number[] {
    const labelled = [...this.byAddress.keys()].filter((address) => holds(section, address));
    return [...new Set([section.address, ...labelled])].sort((a, b) => a - b);
  }

  private add(wanted: string, address: number): string {
    let name = wanted.slice(0, LONGEST_NAME).replace(/[^\w.$]|^(?=\d|\.$)/g, "_");
    while (this.taken.has(name)) name += `_${this.taken.size}`;
    this.taken.add(name);
    const names = this.byAddress.get(address) ?? [];
    names.push(name);
    this.byAddress.set(address, names);
    return name;
  }
}

export function holds({ address, size }: Section, candidate: number): boolean {
  return address <= candidate && candidate < address + size;
}
