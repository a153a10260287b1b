// Traps: the reasons for which the hart leaves a program, as `scause` and `mcause` number them.

export const Privilege = { user: 0, supervisor: 1, machine: 3 } as const;

export const Cause = {
  fetchAccessFault: 1,
  illegalInstruction: 2,
  breakpoint: 3,
  loadMisaligned: 4,
  loadAccessFault: 5,
  storeMisaligned: 6,
  storeAccessFault: 7,
  /** An `ecall` has this cause plus the privilege that it came from. */
  userCall: 8,
  fetchPageFault: 12,
  loadPageFault: 13,
  storePageFault: 15,
  fetchExpired: 24,
  loadExpired: 25,
  storeExpired: 26,
} as const;

/** Each interrupt's number is its bit in `mip` and `mie`. */
export const Interrupt = {
  supervisorSoftware: 1,
  machineSoftware: 3,
  supervisorTimer: 5,
  machineTimer: 7,
  supervisorExternal: 9,
  machineExternal: 11,
} as const;

/** Set in the cause of an interrupt. */
export const INTERRUPT_FLAG = 0x8000_0000;

/** Thrown to abandon an instruction. It is no `Error`, because traps are routine and need no stack trace. */
export class Trap {
  constructor(
    readonly cause: number,
    /** What `stval` or `mtval` will hold. */
    readonly value: number,
  ) {}
}

/** The hart adds the instruction's bits as it takes the trap. */
export function illegalInstruction(): Trap {
  return new Trap(Cause.illegalInstruction, 0);
}

/** Such as "load page fault (cause 13)". */
export function describeCause(cause: number): string {
  const isInterrupt = cause >= INTERRUPT_FLAG;
  const number = cause % INTERRUPT_FLAG;
  const [name] = Object.entries(isInterrupt ? Interrupt : Cause).find(([, value]) => value === number) ?? ["ecall"];
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return `${words}${isInterrupt ? " interrupt" : ""} (cause ${number})`;
}
