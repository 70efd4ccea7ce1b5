#!/usr/bin/env node
// The `tickwork` command. Its exit status is 0 for success, 1 for a failure, 2 for a wrong call.

import { CommanderError } from "commander";
import { note, watchOutput } from "./io/console.js";
import { createProgram } from "./program.js";
import { UsageError } from "./usage.js";
import { describeFailure } from "./view/failure.js";

watchOutput();
try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    note(describeFailure(error));
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
