import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { statusName } from "../../base/status-names";
import { Text } from "../../base/text";
import { delay } from "../../kernel/delay";
import { now } from "../../kernel/processor";
import { Arguments } from "./arguments";
import { Command, FunctionCommand, HelpCommand } from "./command";
import { complete } from "./completion";
import { Editor } from "./editor";
import { Key, KeyDecoder } from "./keys";
import { Line, SPACE } from "./line";
import { END_OF_INPUT, NO_CHARACTER, Terminal } from "./terminal";
import { Variable, VariableCommand } from "./variables";

/** How often `run` asks a terminal that cannot wait. */
const POLL_PERIOD_US: i64 = 10_000;
const OUTPUT_CAPACITY = 200;

/** How a `Shell` treats its input. */
export class ShellOptions {
  /** Whether a person is typing: prompt, echo, editing, history and completion. False for a pipe. */
  isInteractive: bool = true;
  prompt: string = "> ";
  /** In characters. A longer line is refused whole. */
  lineCapacity: i32 = 80;
  historyLines: i32 = 8;
  /** Called once, before the first prompt. */
  greeting: ((shell: Shell) => void) | null = null;
}

/**
 * A command line in static memory. Make it, and add to it, at start-up. `openShell` gives one on
 * the console, with the system's commands.
 *
 * @example
 * ```ts
 * const shell = openShell();
 * const gain = shell.variable("gain", 1.5, "the controller's gain", 0, 10);
 * gain.onChange = (value: f64): void => print(value);
 * spawn("shell", 1, (): void => shell.run());
 * ```
 */
@final
export class Shell {
  readonly commands: Array<Command> = new Array<Command>();
  /** The words of the line that is being run. */
  readonly arguments: Arguments;
  /** When a key was last pressed. Firmware can use it to keep its own output out of the way. */
  lastKeyUs: i64 = i64.MIN_VALUE;
  private typed: Line;
  private keys: KeyDecoder = new KeyDecoder();
  private editor: Editor | null = null;
  private output: Text = new Text(OUTPUT_CAPACITY);
  private help: Command = new HelpCommand();
  private variables: Array<Variable> = new Array<Variable>();
  private hasStarted: bool = false;

  constructor(
    private terminal: Terminal,
    private options: ShellOptions = new ShellOptions(),
  ) {
    requireThat(
      options.lineCapacity > 0 && options.historyLines >= 0,
      "a shell needs room for a line",
    );
    const typed = new Line(options.lineCapacity);
    this.typed = typed;
    this.arguments = new Arguments(options.lineCapacity);
    if (options.isInteractive)
      this.editor = new Editor(terminal, typed, options.prompt, options.historyLines);
    this.add(this.help);
  }

  add(command: Command): Command {
    requireThat(!this.find(command.name), "the shell has a command of that name already");
    this.commands.push(command);
    this.help.choices.push(command.name);
    return command;
  }

  /** `usage` shows its arguments, such as `NAME [COUNT]`. */
  command(
    name: string,
    usage: string,
    summary: string,
    handler: (shell: Shell) => Status,
  ): Command {
    return this.add(new FunctionCommand(name, usage, summary, handler));
  }

  /** The first one also adds the commands `get` and `set`. */
  variable(
    name: string,
    value: f64,
    summary: string = "",
    minimum: f64 = -f64.MAX_VALUE,
    maximum: f64 = f64.MAX_VALUE,
  ): Variable {
    if (this.variables.length == 0) {
      this.add(new VariableCommand(this.variables, false));
      this.add(new VariableCommand(this.variables, true));
    }
    const variable = new Variable(name, value, summary, minimum, maximum);
    this.variables.push(variable);
    this.find("get")!.choices.push(name);
    this.find("set")!.choices.push(name);
    return variable;
  }

  find(name: string): Command | null {
    for (let index = 0; index < this.commands.length; index++) {
      if (this.commands[index].name == name) return this.commands[index];
    }
    return null;
  }

  /** An empty `Text` in which a command can build a line for `print`. */
  line(): Text {
    return this.output.clear();
  }

  /** Writes a string or a `Text`, and ends the line. */
  print<T>(line: T): void {
    this.printString(line.toString());
  }

  /** Reports a mistake in a word, for a command to return. */
  refuse(complaint: string, word: string): Status {
    this.print(this.line().add("error: ").add(complaint).add('"').add(word).add('"'));
    return Status.Ok;
  }

  /** For a main loop: acts on whatever has been typed. Returns false once the input has ended. */
  poll(): bool {
    return this.serve(false);
  }

  /** For a task of its own: returns once the input has ended. */
  run(): void {
    while (this.serve(true)) delay(POLL_PERIOD_US);
  }

  private serve(mayWait: bool): bool {
    if (!this.hasStarted) {
      this.hasStarted = true;
      const greeting = this.options.greeting;
      if (greeting) greeting(this);
      this.showPrompt();
    }
    while (true) {
      this.terminal.flush();
      const byte = this.terminal.get(mayWait);
      if (byte == NO_CHARACTER) return true;
      if (byte == END_OF_INPUT) break;
      this.press(this.keys.accept(byte & 0xff));
    }
    // The last line of a file often has no line feed.
    if (this.typed.length > 0) this.press(Key.Enter);
    this.terminal.flush();
    return false;
  }

  private printString(text: string): void {
    this.terminal.write(text);
    this.terminal.write(this.editor ? "\r\n" : "\n");
  }

  private showPrompt(): void {
    const editor = this.editor;
    if (editor) editor.redraw();
  }

  private press(key: i32): void {
    const editor = this.editor;
    if (key == Key.None) return;
    if (editor) this.lastKeyUs = now();
    if (key == Key.Enter || key == Key.Cancel) {
      if (editor) this.printString(key == Key.Cancel ? "^C" : "");
      if (key == Key.Cancel) this.typed.clear();
      if (editor) editor.history.add(this.typed);
      this.execute();
      this.typed.clear();
      this.showPrompt();
    } else if (!editor) {
      if (key >= SPACE || key == Key.Tab) this.typed.insert(max(key, SPACE));
    } else if (key == Key.Tab) {
      this.completeWord();
    } else {
      editor.press(key);
    }
  }

  private completeWord(): void {
    const typed = this.typed;
    const start = typed.wordStart(typed.cursor);
    // Only the command and its first argument are completed. The choices of `help` are the commands.
    let end = start;
    while (end > 0 && typed.at(end - 1) == SPACE) end--;
    const command = end == 0 ? this.help : this.find(typed.addTo(this.line(), 0, end).toString());
    if (!command) return;
    complete(typed, command.choices, this.line());
    if (this.output.length > 0) {
      this.printString("");
      this.print(this.output);
    }
    this.showPrompt();
  }

  private execute(): void {
    const words = this.arguments;
    if (this.typed.hasOverflowed) {
      this.print(
        this.line()
          .add("error: the line is over ")
          .integer(this.typed.capacity)
          .add(" characters long, so none of it was run"),
      );
      return;
    }
    let status = words.split(this.typed);
    if (status != Status.Ok)
      this.printString(
        status == Status.TooLarge
          ? "error: the line has too many words"
          : "error: a quote is not closed",
      );
    if (status != Status.Ok || words.count == 0) return;
    const command = this.find(words.text(0));
    if (!command) {
      this.print(
        this.line().add('error: there is no command "').add(words.text(0)).add('": try help'),
      );
      return;
    }
    status = command.run(this);
    if (status == Status.InvalidArgument)
      this.print(this.line().add("usage: ").add(command.name).add(" ").add(command.usage));
    else if (status != Status.Ok)
      this.print(
        this.line().add("error: ").add(command.name).add(" failed: ").add(statusName(status)),
      );
  }
}
