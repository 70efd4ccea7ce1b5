// The compiler transform that every Tickwork module needs, as-pect specs included.

import type { Program } from "assemblyscript";
import { addCommandStart } from "./passes/command.js";
import { spellOutForever } from "./passes/defaults.js";
import type { Module } from "./passes/ir.js";
import { makeDataLazy } from "./passes/lazy-data.js";
import { nameKernelObjects } from "./passes/names.js";
import { isFirmware } from "./passes/origin.js";
import { addPreemption } from "./passes/preemption.js";
import { preferSize } from "./passes/size.js";
import { addGlobalsAccess } from "./passes/snapshot.js";
import { addTaskStacks, forbidSuspending, hasTasks } from "./passes/stacks.js";
import { stampInterface } from "./passes/stamp.js";

export default class TickworkTransform {
  /** Supplied by the compiler. */
  declare program: Program;

  afterParse(): void {
    // The compiler assumes that a custom runtime collects garbage, and so needs a shadow stack.
    this.program.options.stackSize = 0;
    this.program.module.useShadowStack = false;
    for (const source of this.program.sources) {
      nameKernelObjects(source);
      spellOutForever(source);
      makeDataLazy(source);
      if (this.program.options.globalAliases?.has("TICKWORK_SMALL")) preferSize(source);
    }
  }

  afterCompile(module: Module): void {
    const isWasi = this.program.elementsByName.has("TICKWORK_WASI");
    stampInterface(module);
    if (isWasi) addCommandStart(module);
    if (!hasTasks(module)) return forbidSuspending(module);
    const { optimizeLevelHint, shrinkLevelHint } = this.program.options;
    addPreemption(module);
    this.program.module.optimize(optimizeLevelHint, shrinkLevelHint, true, true);
    addTaskStacks(module, isFirmware);
    if (!isWasi) addGlobalsAccess(module);
  }
}
