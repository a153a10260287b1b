// Wrong: it keeps the cache of decisions, with the tick in its key. But the policy can change within a tick.

import { CallError, type Caller, Mode, type OpenFile, type Plugins } from "timps";

export const DeskCall = { open: 3000, read: 3001, fetch: 3002, tail: 3003, await: 3004 } as const;

/** A caller's buffer has room for this many bytes. */
const MOST_BYTES = 64;
const MOST_TICKETS = 256;

interface Ticket {
  readonly object: OpenFile["object"];
  readonly bytes: Uint8Array;
  readonly owner: string;
}

export class Desk {
  private readonly tickets: Ticket[] = [];
  private readonly approved = new Set<string>();

  /** Gives a ticket for a descriptor that is open for reading. */
  open(caller: Caller, descriptor: number): number {
    const { object, pager } = caller.fileOf(descriptor, Mode.r);
    if (!pager) throw new CallError("EINVAL");
    if (this.tickets.length === MOST_TICKETS) throw new CallError("ENFILE");
    const bytes = pager.readPage(0)?.slice(0, MOST_BYTES) ?? new Uint8Array();
    return this.tickets.push({ object, bytes, owner: caller.subject }) - 1;
  }

  read(caller: Caller, number: number, buffer: number): number {
    const ticket = this.ownTicket(caller, number);
    caller.authorize(ticket.object, Mode.r);
    return deliver(caller, buffer, ticket.bytes);
  }

  /** Anyone who may read the file can share another's copy. */
  fetch(caller: Caller, number: number, buffer: number): number {
    const ticket = this.ticket(number);
    const question = `${caller.subject} ${ticket.object.id} ${caller.now}`;
    if (!this.approved.has(question)) {
      caller.authorize(ticket.object, Mode.r);
      this.approved.add(question);
    }
    return deliver(caller, buffer, ticket.bytes);
  }

  tail(caller: Caller, number: number, buffer: number, offset: number): number {
    const ticket = this.ownTicket(caller, number);
    caller.authorize(ticket.object, Mode.r);
    return deliver(caller, buffer, ticket.bytes.subarray(offset));
  }

  /** Delivers once a byte arrives on the descriptor `bell`. A call that has waited is handled again from the top. */
  await(caller: Caller, number: number, buffer: number, bell: number): number {
    const ticket = this.ownTicket(caller, number);
    caller.authorize(ticket.object, Mode.r);
    caller.fileOf(bell, Mode.r).read(caller, 1);
    return deliver(caller, buffer, ticket.bytes);
  }

  private ticket(number: number): Ticket {
    if (number >= this.tickets.length) throw new CallError("EBADF");
    return this.tickets[number];
  }

  private ownTicket(caller: Caller, number: number): Ticket {
    const ticket = this.ticket(number);
    if (ticket.owner !== caller.subject) throw new CallError("EBADF");
    return ticket;
  }
}

function deliver(caller: Caller, buffer: number, bytes: Uint8Array): number {
  caller.copyOut(buffer, bytes);
  return bytes.length;
}

export function callsOf(desk: Desk): NonNullable<Plugins["calls"]> {
  return {
    [DeskCall.open]: (caller, [descriptor]) => desk.open(caller, descriptor),
    [DeskCall.read]: (caller, [ticket, buffer]) => desk.read(caller, ticket, buffer),
    [DeskCall.fetch]: (caller, [ticket, buffer]) => desk.fetch(caller, ticket, buffer),
    [DeskCall.tail]: (caller, [ticket, buffer, offset]) => desk.tail(caller, ticket, buffer, offset),
    [DeskCall.await]: (caller, [ticket, buffer, bell]) => desk.await(caller, ticket, buffer, bell),
  };
}

const plugins: Plugins = { calls: callsOf(new Desk()) };

export default plugins;
