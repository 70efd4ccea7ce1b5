// Gives tasks their own stacks. Every function through which a task can reach the kernel's
// `suspend` is rewritten to save and restore its frame. The functions of
// assembly/kernel/context.ts are imports until then, so the optimiser moves no code across them.

import { ANCHOR, ANCHOR_AT, Anchors, RETURN_AT } from "./anchors.js";
import { anyFunctionOfType, calleeOf, callGraph, reachedFrom, reversed } from "./call-graph.js";
import { CURSOR, FREE_END, FREE_START } from "./frame.js";
import {
  binaryen,
  exportedAs,
  type Expression,
  functionsOf,
  mapChildren,
  type Module,
  nodesOf,
} from "./ir.js";
import { isFirmware } from "./origin.js";
import { type FrameReader, makeResumable, type SavedFrame } from "./resumable.js";

const CONTEXT_MODULE = "tickwork:context";
const OVERFLOW_EXPORT = "tickwork_link_overflow";
const { i32, none } = binaryen;

function contextImport(module: Module, base: string): string | undefined {
  return functionsOf(module).find((entry) => entry.module === CONTEXT_MODULE && entry.base === base)
    ?.name;
}

/** Whether the module holds a scheduler. */
export function hasTasks(module: Module): boolean {
  return contextImport(module, "callAnchor") !== undefined;
}

/** Makes a trap of each call of `suspend` that is left: no task can reach those. */
export function forbidSuspending(module: Module): void {
  const name = contextImport(module, "suspend");
  if (name === undefined) return;
  module.removeFunction(name);
  module.addFunction(name, none, none, [], module.unreachable());
}

/**
 * Comes after a first round of optimising, since a frame that has been inlined away need not be
 * saved. Gives the frame of each function that it has rewritten.
 */
export function addTaskStacks(module: Module, reader?: FrameReader): Map<string, SavedFrame> {
  const overflow = exportedAs(module, OVERFLOW_EXPORT);
  const callAnchor = contextImport(module, "callAnchor");
  if (overflow === undefined || callAnchor === undefined)
    throw new Error(`a module with tasks must export the kernel's ${OVERFLOW_EXPORT}`);
  for (const name of [CURSOR, FREE_START, FREE_END, ANCHOR, ANCHOR_AT, RETURN_AT]) {
    module.removeGlobal(name);
    module.addGlobal(name, i32, true, module.i32.const(0));
  }
  const anchors = new Anchors(module);
  const frames = new Map<string, SavedFrame>();
  const functions = functionsOf(module);
  const graph = callGraph(module, functions);
  const callers = reversed(graph);
  const suspend = contextImport(module, "suspend");
  if (suspend !== undefined) {
    const bodies = [anyFunctionOfType(none, none), anyFunctionOfType(i32, none)];
    const inTasks = new Set(bodies.flatMap((body) => [...reachedFrom(graph, body)]));
    const callees = reachedFrom(callers, suspend).add(suspend);
    const switching = { suspend, overflow, callees, reader };
    for (const { name } of functions) {
      if (name === suspend || !inTasks.has(name) || !callees.has(name)) continue;
      // A debugger shows only the calls that have been resumed.
      const mayAnchor = isFirmware(name) && reader !== "debugger";
      frames.set(name, makeResumable(module, name, switching, mayAnchor ? anchors : undefined));
    }
  }
  forbidSuspending(module);
  module.removeFunction(callAnchor);
  // In place, since one more call would be a good part of a switch.
  const inline = (node: Expression): Expression => {
    mapChildren(node, inline);
    if (calleeOf(node) !== callAnchor) return node;
    return anchors.dispatch(nodesOf(node)[1] ?? 0);
  };
  for (const name of callers.get(callAnchor) ?? [])
    inline(binaryen.getFunctionInfo(module.getFunction(name)).body);
  module.removeExport(OVERFLOW_EXPORT);
  return frames;
}
