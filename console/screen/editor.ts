// The round trip of a guest file through the user's own editor: read it, edit a private copy on the host, save it back.

import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { LARGEST_EDIT, type Opened, type Refusal, type Saved } from "../../kernel/editing.ts";
import { Key } from "../../kernel/servers/terminal/keys.ts";
import { causeOf } from "../failure.ts";
import { chooseEditor, runEditor } from "./host-editor.ts";
import type { HostTerminal, Workbench } from "./pane.ts";

const OWNER_ONLY = 0o600;
/** What the shell takes as one word, and an editor as no option or pattern. */
const PLAIN_PATH = /^[\w./+-]+$/;
const LONGEST_COPY_NAME = 100;
const NOT_PRESENT = "files can be edited only in the present of a live run";

/** The file that each session edited last. */
const lastPaths: WeakMap<object, string> = new WeakMap();

export function editFile(bench: Workbench, terminal: HostTerminal, env: NodeJS.ProcessEnv = process.env): void {
  const editor = chooseEditor(env);
  if (!editor) bench.say("No editor was found: set $VISUAL or $EDITOR, and start timps again.");
  else if (!bench.session.isOpen) bench.say(`Cannot edit: ${NOT_PRESENT}.`);
  else {
    const offer = sourceInFocus(bench) ?? lastPaths.get(bench.session);
    bench.ask(offer ? `Edit [${offer}]:` : "Edit which file?", (answer) => {
      const name = answer.trim() || offer;
      if (name) {
        void edit(bench, name, (copy) => lend(terminal, () => runEditor(editor, copy, env))).then(
          bench.say.bind(bench),
        );
      }
    });
  }
}

function sourceInFocus({ debug }: Workbench): string | undefined {
  const { task } = debug.focus;
  const file = task && debug.mapOf(task)?.lineAt(task.pc)?.file;
  return file?.startsWith("/") ? file : undefined;
}

/** The terminal is taken back before a failure is told. */
async function lend(terminal: HostTerminal, work: () => Promise<string | undefined>): Promise<string | undefined> {
  let failure: string | undefined;
  await terminal.suspend(async () => {
    failure = await work();
  });
  return failure;
}

/** Gives the message for the user. The copy is removed only once it is known to hold nothing that the guest lacks. */
async function edit(
  bench: Workbench,
  name: string,
  run: (copy: string) => Promise<string | undefined>,
): Promise<string> {
  let copy: string | undefined;
  try {
    const opened = ask<Opened>(bench.session.send({ kind: "read-file", path: name }));
    const { path, bytes: before = new Uint8Array() } = opened;
    lastPaths.set(bench.session, path);
    const folder = mkdtempSync(join(tmpdir(), "timps-"));
    const draft = join(
      folder,
      posix
        .basename(path)
        .replace(/[^\w.-]/g, "_")
        .slice(-LONGEST_COPY_NAME),
    );
    writeFileSync(draft, before, { mode: OWNER_ONLY });
    const failure = await run(draft);

    const size = statSync(draft, { throwIfNoEntry: false })?.size;
    if (size === undefined) {
      rmSync(folder, { recursive: true, force: true });
      throw new Error("the editor removed its copy");
    }
    copy = draft;
    if (size > LARGEST_EDIT) throw new Error(`it is over the limit of ${LARGEST_EDIT} bytes`);
    const bytes = new Uint8Array(readFileSync(draft));
    const isChanged = Buffer.compare(bytes, before) !== 0;
    if (isChanged && failure) throw new Error(failure);
    const meanwhile = bench.debug.looking(() => bench.system.editing.peek(path));
    const isOvertaken = meanwhile && Buffer.compare(meanwhile, before) !== 0;
    if (isChanged && isOvertaken) throw new Error("a program has changed the file meanwhile");
    if (isChanged) offerToRun(bench, path, ask<Saved>(bench.session.send({ kind: "write-file", path, bytes })));
    rmSync(folder, { recursive: true, force: true });
    if (failure) return `Cannot edit ${path}: ${failure}.`;
    return isChanged ? `Saved ${path}.` : `${path} is unchanged.`;
  } catch (error) {
    // The place comes first, since a narrow bar cuts off the end.
    return copy ? `Not saved; kept in ${copy}: ${causeOf(error)}.` : `Cannot edit ${name}: ${causeOf(error)}.`;
  }
}

function ask<Answer extends object>(answer: unknown): Answer {
  const given = (answer ?? { refusal: NOT_PRESENT }) as Answer | Refusal;
  if ("refusal" in given) throw new Error(given.refusal);
  return given;
}

/** It takes the place of what was typed, which is often the same line from the edit before. */
function offerToRun({ session }: Workbench, path: string, { promptIn }: Saved): void {
  if (promptIn === undefined || !path.endsWith(".s")) return;
  const relative = posix.relative(promptIn, path);
  const command = relative.startsWith("../") ? path : `./${relative}`;
  if (!PLAIN_PATH.test(command)) return;
  session.send({ kind: "input", bytes: Uint8Array.of(Key.end, Key.eraseToStart, ...Buffer.from(command)) });
}
