// The compiler transform that every Tickwork module needs, as-pect specs included.

import type { Program } from "assemblyscript";
import type { FirmwareMap } from "../../host/formats/firmware-map.js";
import { addLineCounts } from "./coverage/instrument.js";
import { warnOfUnusedDefaults } from "./language/defaults.js";
import { adjustCompiler } from "./language/index.js";
import { notesOf } from "./language/notes.js";
import { Places } from "./map/places.js";
import { Variables } from "./map/variables.js";
import { writeMap } from "./map/write.js";
import { warnOfAllocations } from "./passes/allocations.js";
import { addCommandStart } from "./passes/command.js";
import { spellOutForever } from "./passes/defaults.js";
import type { Module } from "./passes/ir.js";
import { makeDataLazy } from "./passes/lazy-data.js";
import { nameKernelObjects } from "./passes/names.js";
import { addPreemption } from "./passes/preemption.js";
import { forbidInlining, preferSize } from "./passes/size.js";
import { addGlobalsAccess } from "./passes/snapshot.js";
import { addTaskStacks, forbidSuspending, hasTasks } from "./passes/stacks.js";
import { stampInterface } from "./passes/stamp.js";
import { tidy, tidyForDebugger } from "./passes/tidy.js";

export default class TickworkTransform {
  /** Supplied by the compiler. */
  declare program: Program;
  declare baseDir: string;
  /** Set by the driver of a build, which wants the map. Specs have none. */
  declare onMap?: (map: FirmwareMap) => void;

  afterParse(): void {
    adjustCompiler();
    const { options, module, sources } = this.program;
    // The compiler assumes that a custom runtime collects garbage, and so needs a shadow stack.
    options.stackSize = 0;
    module.useShadowStack = false;
    addLineCounts(this.program, this.baseDir);
    for (const source of sources) {
      nameKernelObjects(source);
      spellOutForever(source);
      makeDataLazy(source);
      if (options.globalAliases?.has("TICKWORK_SMALL")) preferSize(source);
      if (options.debugInfo && this.onMap) forbidInlining(source);
    }
  }

  afterCompile(module: Module): void {
    const { program } = this;
    const isWasi = program.elementsByName.has("TICKWORK_WASI");
    warnOfUnusedDefaults(program);
    stampInterface(module);
    if (!hasTasks(module)) {
      if (isWasi) addCommandStart(module);
      return forbidSuspending(module);
    }
    warnOfAllocations(module, notesOf(program));
    if (isWasi) addCommandStart(module);
    if (this.onMap && !isWasi) return this.onMap(this.finishWithMap(module));
    addPreemption(module);
    this.optimise();
    addTaskStacks(module);
    if (!isWasi) addGlobalsAccess(module);
  }

  private optimise(): void {
    const { optimizeLevelHint, shrinkLevelHint } = this.program.options;
    this.program.module.optimize(optimizeLevelHint, shrinkLevelHint, true, true);
  }

  private finishWithMap(module: Module): FirmwareMap {
    const { program } = this;
    const notes = notesOf(program);
    const isDebug = program.options.debugInfo;
    const places = new Places(module, notes);
    const variables = new Variables(module, program);
    addPreemption(module, (call, head) => places.addCheck(call, head));
    if (isDebug) {
      places.assignDirectly();
    } else {
      places.addMarkers();
      this.optimise();
      places.removeMarkers();
    }
    const frames = addTaskStacks(module, isDebug ? "debugger" : "map");
    if (isDebug) tidyForDebugger(module, frames.keys());
    else tidy(module, frames.keys(), places.functions);
    addGlobalsAccess(module);
    variables.release();
    // The compiler's own last round would move the instructions that the map describes.
    program.module.setDebugInfo(isDebug);
    program.module.optimize = () => undefined;
    return writeMap(module, places, frames, variables, isDebug);
  }
}
