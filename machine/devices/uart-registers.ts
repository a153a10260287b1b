// The serial line as a bare-metal program sees it: the registers of a 16550, where QEMU's `virt` board has one.
// It raises no interrupts, so a program polls the line status.

import type { Device } from "../memory/bus.ts";
import type { Uart } from "./uart.ts";

const Offset = { data: 0, interruptEnable: 1, interruptStatus: 2, lineControl: 3, lineStatus: 5 } as const;
const DATA_READY = 0x01;
const READY_TO_SEND = 0x60;
const NO_INTERRUPT = 0x01;
/** While this bit of the line control is set, the first two registers are the baud rate's divisor. */
const DIVISOR_LATCH = 0x80;

export class UartRegisters implements Device {
  readonly base = 0x1000_0000;
  readonly size = 0x100;
  /** The settings, which read back as they were written and change nothing. The divisor follows them. */
  private readonly settings = new Uint8Array(10);
  private fruitlessPolls = 0;

  constructor(private readonly uart: Uart) {}

  /** A program that sends also looks at the line status, but just once for each byte. */
  get isPolledForInput(): boolean {
    return this.fruitlessPolls > 1 && !this.uart.hasInput;
  }

  read(offset: number): number {
    const register = this.registerAt(offset);
    if (register === Offset.interruptStatus) return NO_INTERRUPT;
    if (register !== Offset.data && register !== Offset.lineStatus) return this.settings[register];
    this.fruitlessPolls = this.uart.hasInput ? 0 : this.fruitlessPolls + 1;
    if (register === Offset.data) return this.uart.take(1)[0] ?? 0;
    return READY_TO_SEND | (this.uart.hasInput ? DATA_READY : 0);
  }

  write(offset: number, _size: number, value: number): void {
    const register = this.registerAt(offset);
    this.fruitlessPolls = 0;
    if (register === Offset.data) this.uart.transmit(Uint8Array.of(value));
    else this.settings[register] = value;
  }

  private registerAt(offset: number): number {
    const register = offset % 8;
    const isDivisor = register <= Offset.interruptEnable && this.settings[Offset.lineControl] & DIVISOR_LATCH;
    return isDivisor ? 8 + register : register;
  }
}
