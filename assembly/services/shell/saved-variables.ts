import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { SettingsFile } from "../files/settings-file";
import { isKey } from "../files/settings-text";
import { Command } from "./command";
import { Shell } from "./shell";
import { Variable } from "./variables";

/**
 * Keeps some of a shell's variables in a settings file, each under its own name, and gives the
 * shell the commands `save` and `load`. Make it at start-up. Its calls are for the shell's task.
 */
@final
export class SavedVariables {
  private variables: Array<Variable> = new Array<Variable>();

  constructor(
    private shell: Shell,
    private file: SettingsFile,
  ) {
    shell.add(new FileCommand(this, true));
    shell.add(new FileCommand(this, false));
  }

  /** At start-up: adds a variable to those that are kept, and returns it. */
  add(variable: Variable): Variable {
    requireThat(isKey(variable.name), "a saved variable's name has only letters, digits and . - _");
    this.variables.push(variable);
    return variable;
  }

  /**
   * Gives each variable its value from the file, if it has one there. A value that the variable
   * does not allow is reported on the shell and not used, and the result is then `BadReply`.
   * Otherwise the result is that of the file's `load`.
   */
  load(): Status {
    const file = this.file;
    let status = file.load();
    if (status != Status.Ok) return status;
    for (let index = 0; index < this.variables.length; index++) {
      const variable = this.variables[index];
      if (!file.has(variable.name) || variable.set(file.get(variable.name, NaN)) == Status.Ok)
        continue;
      const line = variable.describeRange(this.shell.line().add("error: the saved "));
      this.shell.print(line.add(", so it stays ").number(variable.value));
      status = Status.BadReply;
    }
    return status;
  }

  /** Writes every variable to the file, and leaves whatever else is there. */
  save(): Status {
    for (let index = 0; index < this.variables.length; index++) {
      const variable = this.variables[index];
      const status = this.file.set(variable.name, variable.value);
      if (status != Status.Ok) return status;
    }
    return this.file.save();
  }
}


@final
class FileCommand extends Command {
  constructor(
    private variables: SavedVariables,
    private saves: bool,
  ) {
    super(saves ? "save" : "load", "", saves ? "save the variables" : "return to the saved values");
  }

  run(shell: Shell): Status {
    if (shell.arguments.count > 1) return Status.InvalidArgument;
    const status = this.saves ? this.variables.save() : this.variables.load();
    if (status == Status.Ok) shell.print(this.saves ? "saved" : "loaded");
    return status;
  }
}
