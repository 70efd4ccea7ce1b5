// The firmware's console, in a terminal.

import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
import { byId, make, onResize, themed } from "../dom.js";

const SCROLLBACK_LINES = 2000;
/** Below this width, 80 columns need smaller letters. */
const NARROW_PIXELS = 610;
/** If the terminal is this far behind, output is left out and not queued. */
const LARGEST_BACKLOG_CHARACTERS = 1 << 20;

export class ShellPanel {
  private backlogCharacters = 0;
  private isBlank = true;
  private readonly terminal = new Terminal({
    convertEol: true,
    scrollback: SCROLLBACK_LINES,
    fontFamily: themed("mono"),
    lineHeight: 1.15,
    logLevel: "off",
    theme: {
      background: themed("well"),
      foreground: themed("text"),
      cursor: themed("accent"),
      brightBlack: themed("dim"),
    },
  });

  constructor(onInput: (text: string) => void) {
    const { terminal } = this;
    const frame = byId("terminal", HTMLElement);
    const fit = new FitAddon();
    terminal.loadAddon(fit);
    terminal.open(frame.appendChild(make("div", "")));
    onResize(frame, (width) => {
      terminal.options.fontSize = width < NARROW_PIXELS ? 11 : 12;
      fit.fit();
    });
    terminal.onData(onInput);
    // The shell takes Tab, so there must be other ways out by keyboard.
    terminal.attachCustomKeyEventHandler(({ type, key, shiftKey, ctrlKey }) => {
      if (key === "Escape" && type === "keydown") byId("span", HTMLElement).focus();
      const isClipboard = ctrlKey && (key === "v" || (key === "c" && terminal.hasSelection()));
      return !(key === "Escape" || (key === "Tab" && shiftKey) || isClipboard);
    });
  }

  write(text: string): void {
    if (text === "" || this.backlogCharacters > LARGEST_BACKLOG_CHARACTERS) return;
    this.isBlank = false;
    this.backlogCharacters += text.length;
    this.terminal.write(text, () => (this.backlogCharacters -= text.length));
  }

  clear(): void {
    this.isBlank = true;
    // Unlike `reset`, this waits behind the text that has yet to be drawn.
    this.terminal.write("\x1bc");
  }

  /** Sets a new run apart from the last, whose output may say why it ended. */
  markRestart(): void {
    if (!this.isBlank) this.write("\n\x1b[0;90m── restarted ──\x1b[0m\n");
  }
}
