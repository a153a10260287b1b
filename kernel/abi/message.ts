// A message, as it lies in a program's memory.
//
//   0        4         8       12      16      20       24         160      512
//   | sender | address | pages | modes | until | length | subject  | data   |
//              `------- the loan, if any -----'

import { CallError } from "./errors.ts";
import { packText, packWords, unpackWords } from "./layout.ts";

export const MESSAGE_SIZE = 512;
const SUBJECT = 24;
const DATA = 160;

export interface Loan {
  readonly address: number;
  readonly pages: number;
  readonly modes: number;
  readonly until: number;
}

export interface Message {
  readonly sender: number;
  readonly loan: Loan;
  readonly data: Uint8Array;
}

export function unpackMessage(bytes: Uint8Array): Message {
  const [sender, address, pages, modes, until, length] = unpackWords(bytes.subarray(0, SUBJECT));
  if (length > MESSAGE_SIZE - DATA) throw new CallError("EMSGSIZE");
  return { sender, loan: { address, pages, modes, until }, data: bytes.subarray(DATA, DATA + length) };
}

export function packMessage({ sender, loan, data }: Message, subject: string): Uint8Array {
  const bytes = new Uint8Array(MESSAGE_SIZE);
  bytes.set(packWords([sender, loan.address, loan.pages, loan.modes, loan.until, data.length]));
  bytes.set(packText(subject, DATA - SUBJECT), SUBJECT);
  bytes.set(data, DATA);
  return bytes;
}
