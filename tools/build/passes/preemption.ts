// Puts the kernel's countdown at the head of every loop, and of every function that can call
// itself, in the firmware's own code. See assembly/kernel/preemption.ts.

import { type CallGraph, callGraph, reachedFrom } from "./call-graph.js";
import {
  binaryen,
  exportedAs,
  type Expression,
  functionsOf,
  kindOf,
  mapChildren,
  type Module,
  nodesOf,
  prefixed,
  setBody,
} from "./ir.js";
import { inlinedIn, isFirmware, isStandardLibrary } from "./origin.js";

const TURNS_EXPORT = "tickwork_link_turns";
const PREEMPT_EXPORT = "tickwork_link_preempt";

const isLoop = (node: Expression) => kindOf(node) === binaryen.LoopId;
const callsBack = (loop: Expression) =>
  nodesOf(loop).some((node) => kindOf(node) === binaryen.CallIndirectId);

/** A countdown in such a loop would let a task be preempted halfway through a change of the kernel's. */
function refuseOwnLoops(name: string, nodes: Expression[]): void {
  for (const node of nodes) {
    const source = inlinedIn(node);
    if (!source?.startsWith("~lib/tickwork/") || isFirmware(source)) continue;
    if (!nodesOf(node).some(isLoop)) continue;
    throw new Error(`${source} is @inline and has a loop, which in ${name} would be preempted`);
  }
}

function refuseOwnCallers(name: string, graph: CallGraph): void {
  for (const [caller, callees] of graph) {
    if (!callees.includes(name) || caller.startsWith("*") || isFirmware(caller)) continue;
    if (!isStandardLibrary(caller)) throw new Error(`${caller} would be preempted in ${name}`);
  }
}

/** `onCheck` hears of each call that can preempt, with the loop or the body at whose head it is. */
export function addPreemption(
  module: Module,
  onCheck?: (call: Expression, head: Expression) => void,
): void {
  const turns = exportedAs(module, TURNS_EXPORT);
  const preempt = exportedAs(module, PREEMPT_EXPORT);
  if (turns === undefined || preempt === undefined) return;
  let pointCount = 0;
  const turnsLeft = () => module.global.get(turns, binaryen.i32);
  const counted = (body: Expression, head: Expression): Expression => {
    const call = module.call(preempt, [module.i32.const(++pointCount)], binaryen.none);
    onCheck?.(call, head);
    const countdown = module.block(null, [
      module.global.set(turns, module.i32.sub(turnsLeft(), module.i32.const(1))),
      module.if(module.i32.le_s(turnsLeft(), module.i32.const(0)), call),
    ]);
    return prefixed(module, countdown, body);
  };
  const countTurns = (loop: Expression) => mapChildren(loop, (body) => counted(body, loop));

  const functions = functionsOf(module).filter(({ body }) => body !== 0);
  const graph = callGraph(module, functions);
  for (const { name, body, reference } of functions.filter(({ name }) => isFirmware(name))) {
    const nodes = nodesOf(body);
    refuseOwnLoops(name, nodes);
    nodes.filter(isLoop).forEach(countTurns);
    // A stub for default arguments reads their number from a global, which a switch would change.
    if (name.endsWith("@varargs") || !reachedFrom(graph, name).has(name)) continue;
    setBody(reference, counted(body, body));
  }
  // The loop of `forEach` and its like runs the firmware's code, for as long as that likes.
  for (const { name, body } of functions) {
    if (!isStandardLibrary(name)) continue;
    const loops = nodesOf(body).filter((node) => isLoop(node) && callsBack(node));
    if (loops.length === 0) continue;
    refuseOwnCallers(name, graph);
    loops.forEach(countTurns);
  }
  module.removeExport(TURNS_EXPORT);
  module.removeExport(PREEMPT_EXPORT);
}
