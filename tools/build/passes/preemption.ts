// Puts the countdown to a preemption check at the head of every loop, and of every recursive
// function, in the firmware's own code. See assembly/kernel/preemption.ts.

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

const COUNTDOWN_EXPORT = "tickwork_link_turns";
const PREEMPT_EXPORT = "tickwork_link_preempt";

const isLoop = (node: Expression) => kindOf(node) === binaryen.LoopId;
const callsBack = (loop: Expression) =>
  nodesOf(loop).some((node) => kindOf(node) === binaryen.CallIndirectId);

/** A countdown in such a loop would let a task be preempted halfway through a kernel operation. */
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

/** `onCheck` is given each preemption check, with the loop or the function body that it heads. */
export function addPreemption(
  module: Module,
  onCheck?: (call: Expression, head: Expression) => void,
): void {
  const counter = exportedAs(module, COUNTDOWN_EXPORT);
  const preempt = exportedAs(module, PREEMPT_EXPORT);
  if (counter === undefined || preempt === undefined) return;
  let pointCount = 0;
  const iterationsLeft = () => module.global.get(counter, binaryen.i32);
  const counted = (body: Expression, head: Expression): Expression => {
    const call = module.call(preempt, [module.i32.const(++pointCount)], binaryen.none);
    onCheck?.(call, head);
    const countdown = module.block(null, [
      module.global.set(counter, module.i32.sub(iterationsLeft(), module.i32.const(1))),
      module.if(module.i32.le_s(iterationsLeft(), module.i32.const(0)), call),
    ]);
    return prefixed(module, countdown, body);
  };
  const countIterations = (loop: Expression) => mapChildren(loop, (body) => counted(body, loop));

  const functions = functionsOf(module).filter(({ body }) => body !== 0);
  const graph = callGraph(module, functions);
  for (const { name, body, reference } of functions.filter(({ name }) => isFirmware(name))) {
    const nodes = nodesOf(body);
    refuseOwnLoops(name, nodes);
    nodes.filter(isLoop).forEach(countIterations);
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
    loops.forEach(countIterations);
  }
  module.removeExport(COUNTDOWN_EXPORT);
  module.removeExport(PREEMPT_EXPORT);
}
