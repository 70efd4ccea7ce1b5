// The firmware's console: keys that wait to be read, and text that waits for the page.

const MOST_CHARACTERS = 65_536;
const CLEAR_LINE = "\r\x1b[K";
const LONGEST_EDITED_LINE = 4096;

export class Console {
  private typed = "";
  private wake: (() => void) | undefined;
  private output = "";
  /** What the shell has written since its last line feed: the prompt and the line being edited. */
  private edited = "";

  async *input(): AsyncGenerator<string> {
    for (;;) {
      if (this.typed === "") await new Promise<void>((resolve) => (this.wake = resolve));
      const { typed } = this;
      this.typed = "";
      yield typed;
    }
  }

  type(text: string): void {
    if (this.typed.length < MOST_CHARACTERS) this.typed += text;
    this.wake?.();
  }

  write(text: string): void {
    const all = this.edited + text;
    // The shell draws an edited line again from its start.
    const start = Math.max(all.lastIndexOf("\n") + 1, all.lastIndexOf("\r"));
    this.edited = all.length - start > LONGEST_EDITED_LINE ? "" : all.slice(start);
    this.keep(text);
  }

  /** The line goes above the one being edited. */
  print(line: string): void {
    this.keep(`${CLEAR_LINE}${line}\n${this.edited}`);
  }

  /** A line of the page's own, set apart from the firmware's. */
  note(text: string): void {
    this.print(`\x1b[90m── ${text} ──\x1b[0m`);
  }

  fault(report: string): void {
    this.print(`\x1b[91m${report}\x1b[0m`);
  }

  take(): string {
    const { output } = this;
    this.output = "";
    return output;
  }

  private keep(text: string): void {
    this.output += text;
    if (this.output.length > 2 * MOST_CHARACTERS) this.output = this.output.slice(-MOST_CHARACTERS);
  }
}
