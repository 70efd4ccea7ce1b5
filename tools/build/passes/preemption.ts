// Puts the kernel's countdown at the head of every loop, and of every function that can call
// itself, in the firmware's own code. See assembly/kernel/preemption.ts.

import { callGraph, reachedFrom } from "./call-graph.js";
import {
  binaryen,
  edit,
  exportedAs,
  type Expression,
  functionsOf,
  match,
  type Module,
  nodesOf,
  prefixed,
} from "./ir.js";
import { isFirmware } from "./origin.js";

const TURNS_EXPORT = "tickwork_link_turns";
const PREEMPT_EXPORT = "tickwork_link_preempt";

/** The compiler puts the body of an `@inline` function in a block that is named after it. */
function inlinedIn(node: Expression): string | undefined {
  return /^(.+)\|inlined\.\d+$/.exec(
    match<binaryen.BlockInfo>(node, binaryen.BlockId)?.name ?? "",
  )?.[1];
}

/** A countdown in such a loop would let a task be preempted halfway through a change of the kernel's. */
function refuseOwnLoops(name: string, nodes: Expression[]): void {
  for (const node of nodes) {
    const source = inlinedIn(node);
    if (!source?.startsWith("~lib/tickwork/") || isFirmware(source)) continue;
    if (!nodesOf(node).some((inner) => match(inner, binaryen.LoopId))) continue;
    throw new Error(`${source} is @inline and has a loop, which in ${name} would be preempted`);
  }
}

export function addPreemption(module: Module): void {
  const turns = exportedAs(module, TURNS_EXPORT);
  const preempt = exportedAs(module, PREEMPT_EXPORT);
  if (turns === undefined || preempt === undefined) return;
  const turnsLeft = () => module.global.get(turns, binaryen.i32);
  const countdown = (): Expression =>
    module.block(null, [
      module.global.set(turns, module.i32.sub(turnsLeft(), module.i32.const(1))),
      module.if(
        module.i32.le_s(turnsLeft(), module.i32.const(0)),
        module.call(preempt, [], binaryen.none),
      ),
    ]);

  const functions = functionsOf(module).filter(({ body }) => body !== 0);
  const graph = callGraph(module, functions);
  for (const { name, body, reference } of functions.filter(({ name }) => isFirmware(name))) {
    const nodes = nodesOf(body);
    refuseOwnLoops(name, nodes);
    for (const node of nodes.filter((node) => match(node, binaryen.LoopId))) {
      const loop = edit.Loop(node);
      loop.body = prefixed(module, countdown(), loop.body);
    }
    // A stub for default arguments reads their number from a global, which a switch would change.
    if (name.endsWith("@varargs") || !reachedFrom(graph, name).has(name)) continue;
    edit.Function(reference).body = prefixed(module, countdown(), body);
  }
  module.removeExport(TURNS_EXPORT);
  module.removeExport(PREEMPT_EXPORT);
}
