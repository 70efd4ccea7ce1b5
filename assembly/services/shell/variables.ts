import { Status } from "../../base/status";
import { Text } from "../../base/text";
import { Command } from "./command";
import { Shell } from "./shell";

/** A number that firmware reads as it runs, and that `get` and `set` show and change. */
@final
export class Variable {
  /** Called after each `set`, in the task that made it. */
  onChange: ((value: f64) => void) | null = null;

  constructor(
    readonly name: string,
    public value: f64,
    readonly summary: string,
    readonly minimum: f64,
    readonly maximum: f64,
  ) {}

  /** Changes it as the command does. Returns `InvalidArgument` for a value outside its range. */
  set(value: f64): Status {
    if (!(value >= this.minimum && value <= this.maximum)) return Status.InvalidArgument;
    this.value = value;
    const onChange = this.onChange;
    if (onChange) onChange(value);
    return Status.Ok;
  }

  /** @internal Says what `set` takes. */
  describeRange(into: Text): Text {
    into.add(this.name).add(" must be a number");
    if (this.minimum > -f64.MAX_VALUE) into.add(" from ").number(this.minimum);
    if (this.maximum < f64.MAX_VALUE) into.add(" up to ").number(this.maximum);
    return into;
  }
}

const SUMMARY_COLUMN = 24;

/** Serves as both `get` and `set`. */
@final
export class VariableCommand extends Command {
  constructor(
    private variables: Array<Variable>,
    private sets: bool,
  ) {
    super(
      sets ? "set" : "get",
      sets ? "NAME VALUE" : "[NAME]",
      sets ? "change a variable" : "show the variables",
    );
  }

  run(shell: Shell): Status {
    const words = shell.arguments;
    if (this.sets ? words.count != 3 : words.count > 2) return Status.InvalidArgument;
    for (let index = 0; index < this.variables.length; index++) {
      const variable = this.variables[index];
      if (words.count == 1) {
        const line = shell.line().add(variable.name).add(" = ").number(variable.value);
        shell.print(line.add(" ").padTo(SUMMARY_COLUMN).add(variable.summary));
      } else if (variable.name == words.text(1)) {
        return this.access(shell, variable);
      }
    }
    return words.count == 1 ? Status.Ok : shell.refuse("there is no variable ", words.text(1));
  }

  private access(shell: Shell, variable: Variable): Status {
    if (this.sets && variable.set(shell.arguments.number(2)) != Status.Ok)
      shell.print(variable.describeRange(shell.line().add("error: ")));
    else shell.print(shell.line().add(variable.name).add(" = ").number(variable.value));
    return Status.Ok;
  }
}
