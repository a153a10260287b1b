// What the user has in front of them: the view, and whether keys go to the shell or are commands.

import type { Bench } from "./bench.ts";
import type { Pane } from "./pane.ts";
import { ShellPane } from "./panes/shell.ts";
import { createViews, type View } from "./views.ts";

export class Desk {
  readonly shell = new ShellPane();
  readonly views: readonly View[];
  view: View;
  mode: "shell" | "commands" = "shell";

  constructor(readonly bench: Bench) {
    this.views = createViews(bench);
    this.view = this.views[0];
  }

  /** The pane that gets the keys. */
  get active(): Pane {
    return (this.mode === "commands" && this.view.main) || this.shell;
  }

  show(view: View): void {
    this.view = view;
    this.mode = view.main ? "commands" : "shell";
  }

  showNext(): void {
    this.show(this.views[(this.views.indexOf(this.view) + 1) % this.views.length]);
  }
}
