import { parseNumber } from "tickwork/assembly/base/parse";
import { Status } from "tickwork/assembly/base/status";
import { Text } from "tickwork/assembly/base/text";
import { FileInfo, Storage } from "tickwork/assembly/hal/storage";
import { SettingsFile } from "tickwork/assembly/services/files/settings-file";
import { SavedVariables } from "tickwork/assembly/services/shell/saved-variables";
import { Shell, ShellOptions } from "tickwork/assembly/services/shell/shell";
import {
  CharacterTerminal,
  END_OF_INPUT,
  NO_CHARACTER,
} from "tickwork/assembly/services/shell/terminal";

const UP = "\x1b[A";
const DOWN = "\x1bOB";
const LEFT = "\x1b[D";
const DELETE = "\x1b[3~";

const input = new Array<i32>();
let written = new Array<u8>();
/** The words of each `echo` that has run, joined by bars. */
let echoed = new Array<string>();
let changedTo: f64 = 0;

function put(byte: i32): void {
  written.push(<u8>byte);
}

function get(): i32 {
  return input.length > 0 ? input.shift() : NO_CHARACTER;
}

function echo(shell: Shell): Status {
  let words = "";
  for (let index = 1; index < shell.arguments.count; index++)
    words += shell.arguments.text(index) + "|";
  echoed.push(words);
  return Status.Ok;
}

function makeShell(options: ShellOptions): Shell {
  echoed = [];
  const shell = new Shell(new CharacterTerminal(put, get), options);
  shell.command("echo", "[WORD...]", "repeat", echo);
  shell.command("eject", "", "fail", (shell: Shell): Status =>
    shell.arguments.count > 1 ? Status.InvalidArgument : Status.Busy,
  );
  shell.variable("gain", 1.5, "how much", 0, 10).onChange = (value: f64): void => {
    changedTo = value;
  };
  return shell;
}

const piped = (): Shell => makeShell({ isInteractive: false, lineCapacity: 40 });
const typed = (): Shell => makeShell({ lineCapacity: 40, historyLines: 2 });

/** Returns what the shell wrote in answer. */
function send(shell: Shell, keys: string): string {
  const bytes = Uint8Array.wrap(String.UTF8.encode(keys));
  for (let index = 0; index < bytes.length; index++) input.push(bytes[index]);
  written = [];
  shell.poll();
  return String.UTF8.decodeUnsafe(written.dataStart, written.length);
}

function afterTyping(keys: string): string {
  send(typed(), keys);
  return echoed.join(" ");
}

describe("a piped shell", () => {
  it("splits words, with quotes and escapes", () => {
    expect(send(piped(), `  echo a "b c" 'd\\"' e\\ f"g" "" µ😀\n`)).toBe("");
    expect(echoed).toStrictEqual(['a|b c|d\\"|e fg||µ😀|']);
  });

  it("takes any line end, a byte-order mark, tabs, and a last line with no end", () => {
    const shell = piped();
    send(shell, "\ufeffecho 1\r\necho\t2\recho 3\n\necho 4");
    input.push(END_OF_INPUT);
    expect(shell.poll()).toBe(false);
    expect(echoed).toStrictEqual(["1|", "2|", "3|", "4|"]);
  });

  it("refuses an over-long line whole, and takes one that just fits", () => {
    const shell = piped();
    expect(send(shell, "echo " + "x".repeat(35) + " echo\n")).toBe(
      "error: the line is over 40 characters long, so none of it was run\n",
    );
    send(shell, "echo " + "y".repeat(35) + "\n");
    expect(echoed).toStrictEqual(["y".repeat(35) + "|"]);
  });

  it("names each mistake", () => {
    const shell = piped();
    expect(send(shell, "nope\n")).toBe('error: there is no command "nope": try help\n');
    expect(send(shell, 'echo "a\n')).toBe("error: a quote is not closed\n");
    expect(send(shell, "echo" + " a".repeat(12) + "\n")).toBe(
      "error: the line has too many words\n",
    );
    expect(send(shell, "eject\n")).toBe("error: eject failed: Busy\n");
    expect(send(shell, "set gain\n")).toBe("usage: set NAME VALUE\n");
    expect(echoed).toHaveLength(0);
  });

  it("lists its commands", () => {
    expect(send(piped(), "help\n").split("\n")).toHaveLength(6);
    expect(send(piped(), "help echo\n")).toBe("echo [WORD...]            repeat\n");
  });

  it("reads and sets variables, within their limits", () => {
    const shell = piped();
    expect(send(shell, "get\n")).toBe("gain = 1.5              how much\n");
    expect(send(shell, "set gain 2.25\n")).toBe("gain = 2.25\n");
    expect(send(shell, "set gain 11\nset gain 3x\n")).toBe(
      "error: gain must be a number from 0 up to 10\n".repeat(2),
    );
    expect(send(shell, "get gain\nget loss\n")).toBe(
      'gain = 2.25\nerror: there is no variable "loss"\n',
    );
    expect(changedTo).toBe(2.25);
  });
});

/** Holds one settings file, and the draft that replaces it. */
class Card extends Storage {
  files: Map<string, string> = new Map<string, string>();

  measure(name: string, into: FileInfo): Status {
    if (!this.files.has(name)) return Status.NotFound;
    into.sizeBytes = this.files.get(name).length;
    return Status.Ok;
  }

  rename(name: string, to: string): Status {
    this.files.set(to, this.files.get(name));
    return this.remove(name);
  }

  remove(name: string): Status {
    this.files.delete(name);
    return Status.Ok;
  }

  truncate(_name: string, _sizeBytes: i64): Status {
    return Status.Unsupported;
  }

  protected nextName(_name: Text): Status {
    return Status.Unsupported;
  }

  protected readAt(name: string, _offset: i64, at: usize, count: i32): Status {
    memory.copy(at, changetype<usize>(String.UTF8.encode(this.files.get(name))), count);
    return Status.Ok;
  }

  protected writeAt(name: string, _offset: i64, at: usize, count: i32): Status {
    this.files.set(name, String.UTF8.decodeUnsafe(at, count));
    return Status.Ok;
  }
}

const HEADING = "tickwork-settings 1\n";
const card = new Card();

/** It keeps `rate` and `limit`, but not `gain`. */
function saving(): Shell {
  const shell = piped();
  const saved = new SavedVariables(shell, new SettingsFile(card, "app"));
  saved.add(shell.variable("rate", 50, "", 1, 100)).onChange = (value: f64): void => {
    changedTo = value;
  };
  saved.add(shell.variable("limit", 0.1));
  return shell;
}

describe("saved variables", () => {
  it("are written beside whatever else the file has, and come back in another shell", () => {
    card.files.set("app", HEADING + "other=3\n");
    expect(send(saving(), "set rate 75\nsave\n")).toBe("rate = 75\nsaved\n");
    expect(card.files.get("app")).toBe(HEADING + "other=3\nrate=75\nlimit=0.1\n");
    changedTo = 0;
    expect(send(saving(), "load\nget rate\n")).toBe("loaded\nrate = 75\n");
    expect(changedTo).toBe(75);
  });

  it("refuse a value that is out of range or no number, and take the others", () => {
    const values = ["5000", "0.5", "fast", ""];
    for (let index = 0; index < values.length; index++) {
      card.files.set("app", `${HEADING}rate=${values[index]}\nlimit=2\ngain=9\n`);
      expect(send(saving(), "load\nget rate\nget limit\nget gain\n")).toBe(
        "error: the saved rate must be a number from 1 up to 100, so it stays 50\n" +
          "error: load failed: BadReply\nrate = 50\nlimit = 2\ngain = 1.5\n",
      );
    }
    expect(changedTo).toBe(0);
  });

  it("keep their values if the file lacks them, or is missing", () => {
    const shell = saving();
    expect(send(shell, "load\n")).toBe("error: load failed: NotFound\n");
    card.files.set("app", HEADING);
    expect(send(shell, "load\nget rate\n")).toBe("loaded\nrate = 50\n");
  });

  throws("need names that can be keys", () => {
    const shell = piped();
    new SavedVariables(shell, new SettingsFile(card, "app")).add(shell.variable("a/b", 0));
  });
});

describe("a typed shell", () => {
  it("greets once, prompts and echoes", () => {
    const shell = makeShell({ prompt: "$ ", greeting: (shell: Shell): void => shell.print("╔═╗") });
    expect(send(shell, "ec")).toBe("╔═╗\r\n\r$ \x1b[Kec");
    expect(send(shell, LEFT)).toBe("\r$ ec\x1b[K\x1b[1D");
  });

  it("edits in the middle of a line", () => {
    expect(afterTyping("echo ac" + LEFT + "b\r")).toBe("abc|");
    expect(afterTyping("echo aµx\x7f\x08b\r")).toBe("ab|");
    expect(afterTyping("xecho a\x01\x08" + DELETE + "\x05b" + DELETE + "\r")).toBe("ab|");
    expect(afterTyping("junk\x15echo a b  \x17c d" + LEFT + "\x0b\r")).toBe("a|c|");
    expect(afterTyping("echo no\x03echo yes\r")).toBe("yes|");
  });

  it("recalls the last lines, without repeats, and returns to the draft", () => {
    expect(afterTyping("echo 1\recho 2\recho 3\recho 3\r" + UP + UP + UP + "\r")).toBe(
      "1| 2| 3| 3| 2|",
    );
    expect(afterTyping("echo 1\recho dr" + UP + DOWN + DOWN + "aft\r")).toBe("1| draft|");
  });

  it("completes commands and their first argument, or lists the choices", () => {
    expect(afterTyping("ec\ta\r")).toBe("a|");
    expect(send(typed(), "e\t").includes("\r\necho  eject\r\n")).toBe(true);
    expect(send(typed(), "s\tg\t4\r").includes("gain = 4\r\n")).toBe(true);
  });

  it("refuses an over-long line even after it has been shortened", () => {
    expect(afterTyping("echo " + "x".repeat(40) + "\x7f\x7f\r")).toBe("");
  });
});

describe("parseNumber", () => {
  it("reads decimals, exponents and hexadecimal", () => {
    const texts = ["0", "-12", "+.5", "3.", "0.1", "1.5e3", "25E-3", "0x4A", "-0xff"];
    expect(texts.map<f64>((text) => parseNumber(text))).toStrictEqual([
      0, -12, 0.5, 3, 0.1, 1500, 0.025, 74, -255,
    ]);
  });

  it("refuses anything else", () => {
    const texts = ["", "-", ".", "1,5", "1.2.3", "1e", "e1", "0x", "0x1.8", "12 ", "ten", "1e1x"];
    expect(texts.filter((text) => !isNaN(parseNumber(text)))).toHaveLength(0);
  });
});
