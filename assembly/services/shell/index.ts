// The shell's public names.

export { addAdcCommand } from "./adc-command";
export { Arguments as ShellArguments } from "./arguments";
export { addGpioCommand, addI2cCommand } from "./bus-commands";
export { Command } from "./command";
export { SavedVariables } from "./saved-variables";
export { Shell, ShellOptions } from "./shell";
export { addSystemCommands } from "./system-commands";
export { CharacterTerminal, END_OF_INPUT, NO_CHARACTER, Terminal, UartTerminal } from "./terminal";
export { Variable } from "./variables";
