import { addAdcCommand } from "../../services/shell/adc-command";
import { addGpioCommand, addI2cCommand } from "../../services/shell/bus-commands";
import { Shell, ShellOptions } from "../../services/shell/shell";
import { addSystemCommands } from "../../services/shell/system-commands";
import { UartTerminal } from "../../services/shell/terminal";
import { DeviceKind } from "../device-kind";
import { IS_WASI } from "../target";
import {
  deviceNames,
  isConsoleInteractive,
  openAdc,
  openConsole,
  openI2c,
  openPin,
} from "./devices";

/**
 * At start-up: a shell on the console, for typed or piped input, with the system's commands and
 * those for the board's I2C buses, pins and converters.
 */
export function openShell(options: ShellOptions = new ShellOptions()): Shell {
  options.isInteractive = isConsoleInteractive();
  const shell = new Shell(new UartTerminal(openConsole()), options);
  addSystemCommands(shell);
  if (IS_WASI) return shell;
  const buses = deviceNames(DeviceKind.I2c);
  for (let index = 0; index < buses.length; index++)
    addI2cCommand(shell, buses[index], openI2c(buses[index]));
  const pins = deviceNames(DeviceKind.Pin);
  for (let index = 0; index < pins.length; index++)
    addGpioCommand(shell, pins[index], openPin(pins[index]));
  const converters = deviceNames(DeviceKind.Adc);
  for (let index = 0; index < converters.length; index++)
    addAdcCommand(shell, converters[index], openAdc(converters[index]));
  return shell;
}
