// The second round of optimising, for a module whose instructions have source locations.

import { functionsOf, type Module } from "./ir.js";

/** These keep source locations right, since none copies an instruction or merges two. */
const LOCATION_PRESERVING_PASSES = [
  ...[
    "vacuum",
    "remove-unused-names",
    "remove-unused-brs",
    "merge-blocks",
    "dce",
    "precompute-propagate",
  ],
  ...[
    "simplify-locals-nostructure",
    "vacuum",
    "reorder-locals",
    "coalesce-locals",
    "simplify-locals",
    "vacuum",
  ],
  ...[
    "coalesce-locals",
    "reorder-locals",
    "rse",
    "remove-unused-names",
    "merge-blocks",
    "remove-unused-brs",
    "remove-unused-names",
    "vacuum",
  ],
];
/** These take away most of the locals that flattening has added, and none that has a name. */
const NAME_PRESERVING_PASSES = ["simplify-locals-notee-nostructure", "reorder-locals"];

export function tidy(module: Module, rewritten: Iterable<string>, placed: Set<string>): void {
  module.runPasses(["remove-unused-module-elements"]);
  const kept = new Set(functionsOf(module).map(({ name }) => name));
  for (const name of new Set([...rewritten, ...placed])) {
    if (!kept.has(name)) continue;
    module.runPassesOnFunction(name, LOCATION_PRESERVING_PASSES);
    if (!placed.has(name))
      module.runPassesOnFunction(name, ["optimize-instructions", "code-folding", "vacuum"]);
  }
}

export function tidyForDebugger(module: Module, rewritten: Iterable<string>): void {
  for (const name of rewritten) module.runPassesOnFunction(name, NAME_PRESERVING_PASSES);
  module.runPasses(["remove-unused-module-elements"]);
}
