// Where AssemblyScript would quietly differ from TypeScript, or crash, firmware gets TypeScript's
// meaning or a warning.

import { allowComputedMessages } from "./assertions.js";
import { postponeCallbacks } from "./callbacks.js";
import { watchDefaults } from "./defaults.js";
import { watchDivisions } from "./division.js";
import { evaluateInOrder } from "./evaluation.js";
import { takeNotes } from "./notes.js";

let isDone = false;

export function adjustCompiler(): void {
  if (isDone) return;
  isDone = true;
  evaluateInOrder();
  watchDefaults();
  watchDivisions();
  postponeCallbacks();
  allowComputedMessages();
  // Last, so that it sees what the others have made.
  takeNotes();
}
