// A line that the user types in the bottom bar.

const LONGEST = 1024;

export class Prompt {
  text = "";

  constructor(
    readonly question: string,
    readonly answered: (text: string) => void,
  ) {}

  /** Control characters are left out, so a pasted line's end does not answer. */
  insert(text: string): void {
    this.text = (this.text + text.replace(/\p{C}/gu, "")).slice(0, LONGEST);
  }

  edit(key: string): void {
    if (key === "backspace") this.text = [...this.text].slice(0, -1).join("");
    else if (key === "ctrl-u") this.text = "";
    else if ([...key].length === 1) this.insert(key);
  }
}
