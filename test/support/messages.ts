// Messages between puppets. Each keeps its message at the start of its scratch memory.

import { packWords } from "../../kernel/abi/layout.ts";
import { FOREVER, type Puppet, READ } from "./puppet.ts";
import { bytesOf } from "./system.ts";

export function compose(
  puppet: Puppet,
  { sender = 0, address = 0, pages = 0, modes = READ, until = FOREVER, text = "" },
) {
  puppet.poke(puppet.scratch, packWords([sender, address, pages, modes, until, text.length]));
  puppet.poke(puppet.scratch + 160, bytesOf(text));
  return puppet.scratch;
}

export function received(puppet: Puppet) {
  const [sender, address, pages, modes, until, length] = puppet.words(puppet.scratch, 6);
  const textAt = (offset: number, size: number) => Buffer.from(puppet.peek(puppet.scratch + offset, size)).toString();
  return { sender, address, pages, modes, until, subject: textAt(24, 136).split("\0")[0], text: textAt(160, length) };
}

/** `lender` listens under the name `name`. Gives what `reply` gave, or else the loan as the borrower got it. */
export function lendByReply(lender: Puppet, name: string, borrower: Puppet, loan: Parameters<typeof compose>[1]) {
  borrower.call("call", name, compose(borrower, {}));
  lender.must("receive", lender.scratch);
  const outcome = lender.call("reply", compose(lender, { sender: borrower.pid, pages: 1, ...loan }));
  if (outcome === 0) return received(borrower);
  lender.must("reply", compose(lender, { sender: borrower.pid }));
  return outcome;
}
