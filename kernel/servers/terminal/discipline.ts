// The line discipline: keys become a line that can be corrected until Enter hands it over to a reader.

import { Signal } from "../../abi/signals.ts";
import { Echo } from "./echo.ts";
import { bytesOf, type Character, Key, KeyDecoder } from "./keys.ts";
import { LineEditor } from "./line-editor.ts";

const LONGEST_LINE = 4095;
/** Once this many bytes wait for a reader, only the keys that stop a program are heard. */
const QUEUE_LIMIT = 1024 * 1024;
/** What a line takes of that limit before it holds anything. */
const COST_OF_A_LINE = 16;

export interface Foreground {
  /** Whether there was any process to send it to. */
  signalForeground(signal: number): boolean;
}

export class LineDiscipline {
  readonly echo: Echo = new Echo();
  /** Finished lines. An empty one stands for the end of a file. */
  private lines: Uint8Array[] = [];
  private queued = 0;
  private readonly decoder = new KeyDecoder();
  private readonly editor = new LineEditor();

  constructor(private readonly foreground: Foreground) {}

  get hasLine(): boolean {
    return this.lines.length > 0;
  }

  /** Gives what to echo. */
  type(bytes: Uint8Array, columns: number): Uint8Array {
    let output = "";
    for (const byte of bytes) for (const key of this.decoder.decode(byte)) output += this.press(key, columns);
    return bytesOf(output + this.echo.draw(this.editor.line, this.editor.cursor, columns));
  }

  /** From now on, lines are taken to be typed by this subject. */
  noteReader(subject: string): void {
    this.editor.useHistoryOf(subject);
  }

  /** Up to `length` bytes of the oldest finished line. */
  take(length: number): Uint8Array | undefined {
    const line = this.lines.shift();
    if (!line) return undefined;
    if (line.length > length) this.lines.unshift(line.subarray(length));
    this.queued -= line.length > length ? length : line.length + COST_OF_A_LINE;
    return line.subarray(0, length);
  }

  /** Hands over what has been typed, as at the end of the input. */
  flush(): void {
    for (const character of this.decoder.flush()) this.editor.insert(character);
    if (this.editor.size > 0) this.handOver("");
  }

  private press(key: number | Character, columns: number): string {
    const { editor } = this;
    if (key === Key.interrupt) return this.stop(Signal.SIGINT, "^C\n", columns);
    if (key === Key.kill) return this.stop(Signal.SIGKILL, "^\\\n", columns);
    if (this.queued >= QUEUE_LIMIT) return "";
    if (key === Key.endOfFile) return this.finish("", columns);
    if (key === Key.enter || key === Key.newline) {
      editor.remember();
      return this.finish("\n", columns);
    }
    if (typeof key === "number") {
      editor.edit(key);
      return "";
    }
    // A reader must not mistake a part of a line for the whole, so an overlong one goes on in the next read.
    const output = editor.size + key.length > LONGEST_LINE ? this.finish("", columns) : "";
    editor.insert(key);
    return output;
  }

  private finish(ending: string, columns: number): string {
    const output = this.echo.leave(this.editor.line, ending, columns);
    this.handOver(ending);
    return output;
  }

  private handOver(ending: string): void {
    const line = bytesOf(this.editor.line.join("") + ending);
    this.lines.push(line);
    this.queued += line.length + COST_OF_A_LINE;
    this.editor.clear();
  }

  private stop(signal: number, mark: string, columns: number): string {
    const output = this.echo.leave(this.editor.line, mark, columns);
    this.editor.clear();
    this.lines = [];
    this.queued = 0;
    // With nobody to stop, the shell is at its prompt. An empty line has it prompt again.
    if (!this.foreground.signalForeground(signal)) this.handOver("\n");
    return output;
  }
}
