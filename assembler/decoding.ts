// From a file's bytes to its text, whichever encoding an editor saved it in.

import { SourceError } from "./diagnostics.ts";

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

/** What a lenient decoder gives for bytes that are not UTF-8. */
const REPLACEMENT = "\ufffd";
/** A whole run of bytes above ASCII that is sound UTF-8, which Windows-1252 text hardly ever is by chance. */
const SOUND_RUN = /(?<!\P{ASCII})[^\p{ASCII}\ufffd]+(?!\P{ASCII})/u;

/** Either reading of a file in two encodings would garble some of its strings without a word. */
function refuseMixture(name: string, bytes: Uint8Array): void {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  const sound = text.search(SOUND_RUN);
  if (sound < 0) return;
  const stray = lineAt(text, text.indexOf(REPLACEMENT));
  throw new SourceError(`${name} mixes encodings: line ${lineAt(text, sound)} has UTF-8, but line ${stray} has not`, {
    hint: `open the file as UTF-8, type the damaged characters of line ${stray} again, and save it`,
  });
}

function decodeAny(name: string, bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  const text = asUtf8(bytes);
  if (text !== undefined) return text;
  // A binary file is better called so.
  if (!bytes.includes(0)) refuseMixture(name, bytes);
  // Unless it streams, Node's decoder may take Windows-1252 for Latin-1, which lacks the curly quotes and the euro.
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}

export function decode(name: string, bytes: Uint8Array): string {
  const text = decodeAny(name, bytes);
  const zero = text.indexOf("\0");
  if (zero < 0) return text;
  throw new SourceError(`${name} is a binary file, not assembly source`, {
    hint: `line ${lineAt(text, zero)} has a NUL character; if the file is text, remove that, or save the file as UTF-8`,
  });
}
