#!/usr/bin/env node
// The `tickwork` command. Its exit status is 0 for success, 1 for a failure, 2 for a wrong call.

import { CommanderError } from "commander";
import { FirmwareFault, messageOf } from "../../host/errors.js";
import { BuildError } from "../build/diagnostics.js";
import { note, watchOutput } from "./io/console.js";
import { createProgram } from "./program.js";
import { UsageError } from "./usage.js";

watchOutput();
try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    const message = error instanceof FirmwareFault ? error.report : messageOf(error);
    note(error instanceof BuildError ? message : `error: ${message}`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
