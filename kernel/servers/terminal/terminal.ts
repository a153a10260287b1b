// The terminal server: the serial lines as descriptors 0, 1 and 2, and the keys that stop a program.

import type { Uart } from "../../../machine/devices/uart.ts";
import { CallError } from "../../abi/errors.ts";
import { Ioctl } from "../../abi/flags.ts";
import { encodeText, packWords, unpackWords } from "../../abi/layout.ts";
import { Signal } from "../../abi/signals.ts";
import type { Caller, Core, GuardedObject, OpenFile } from "../../server.ts";
import { Key, LineEditor } from "./line-editor.ts";

/** A `struct termios` that says: Enter is a newline, signals from keys, input a line at a time, echo. */
const ATTRIBUTES: readonly number[] = [0x100, 0x5, 0xbf, 0x3b, 0, 0, 0, 0, 0];
const NOBODY = 0;

export class Terminal {
  /** The process group that Ctrl-C goes to. */
  foreground: number = NOBODY;
  /** A raw terminal has none. */
  private readonly editor?: LineEditor;

  constructor(
    private readonly core: Core,
    private readonly uart: Uart,
    interactive: boolean,
  ) {
    if (interactive) this.editor = new LineEditor();
  }

  get wantsInput(): boolean {
    return this.core.isAwaited(this);
  }

  /** The serial line's interrupt handler. */
  inputArrived(): void {
    const { editor, uart } = this;
    while (editor && uart.hasInput) {
      const echo = [...uart.take(Number.POSITIVE_INFINITY)].flatMap((key) => this.press(editor, key));
      if (echo.length > 0) uart.transmit(Uint8Array.from(echo));
    }
    if (uart.ended) editor?.flush();
    if (uart.ended || uart.hasInput || editor?.lines.length) this.core.wake(this);
  }

  read(caller: Caller, length: number): Uint8Array {
    if (length === 0) return new Uint8Array();
    if (this.uart.hasInput) return this.uart.take(length);
    const line = this.editor?.lines.shift();
    if (!line) return this.uart.ended ? new Uint8Array() : caller.wait(this);
    if (line.length > length) this.editor?.lines.unshift(line.subarray(length));
    return line.subarray(0, length);
  }

  control(caller: Caller, request: number, address: number): number {
    if (!this.editor) throw new CallError("ENOTTY");
    if (request === Ioctl.getAttributes) caller.copyOut(address, packWords(ATTRIBUTES));
    else if (request === Ioctl.getForeground) caller.copyOut(address, packWords([this.foreground]));
    else if (request === Ioctl.setForeground) [this.foreground] = unpackWords(caller.copyIn(address, 4));
    else throw new CallError("ENOTTY");
    return 0;
  }

  private press(editor: LineEditor, key: number): readonly number[] {
    if (key !== Key.interrupt && key !== Key.kill) return editor.press(key);
    editor.discard();
    const sent = this.core.signalGroup(this.foreground, key === Key.kill ? Signal.SIGKILL : Signal.SIGINT);
    // With nobody to stop, the shell is at its prompt. An empty line has it prompt again.
    if (!sent) editor.press(Key.enter);
    return [...encodeText(key === Key.kill ? "^\\\n" : "^C\n")];
  }
}

/** The terminal as a file. Its output goes to one of the two serial lines. */
export class TerminalFile implements OpenFile {
  readonly object: GuardedObject = { id: "terminal", name: "terminal" };
  readonly seekable = false;

  constructor(
    private readonly terminal: Terminal,
    private readonly output: Uart,
  ) {}

  read(caller: Caller, length: number): Uint8Array {
    return this.terminal.read(caller, length);
  }

  write(_: Caller, bytes: Uint8Array): number {
    this.output.transmit(bytes);
    return bytes.length;
  }

  control(caller: Caller, request: number, argument: number): number {
    return this.terminal.control(caller, request, argument);
  }

  close(): void {}
}
