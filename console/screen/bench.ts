// What the panes and the commands share: the session, its debugger, and the bottom bar's messages and questions.

import type { System } from "../../kernel/system.ts";
import type { Debugger } from "../debugger/debugger.ts";
import type { Session } from "../session/session.ts";
import type { Workbench } from "./pane.ts";
import { Prompt } from "./prompt.ts";

export class Bench implements Workbench {
  message?: string;
  prompt?: Prompt;

  constructor(
    readonly session: Session,
    readonly system: System,
    readonly debug: Debugger,
    private readonly invalidate: () => void,
  ) {}

  source(_file: string): readonly string[] | undefined {
    return undefined;
  }

  ask(question: string, answered: (text: string) => void): void {
    this.prompt = new Prompt(question, answered);
    this.invalidate();
  }

  say(message: string): void {
    this.message = message;
    this.invalidate();
  }
}
