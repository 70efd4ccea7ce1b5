// Which function may call which.

import {
  binaryen,
  type Expression,
  type FunctionEntry,
  kindOf,
  match,
  type Module,
  nodesOf,
  tableOf,
  targetOf,
} from "./ir.js";

/** From each function, and each kind of function value, to what it may call. */
export type CallGraph = Map<string, string[]>;

/** Stands for every function of this type to which a function value may refer. */
export function anyFunctionOfType(params: binaryen.Type, results: binaryen.Type): string {
  return `*${params}:${results}`;
}

/** What a node calls, if it is a call. */
export function calleeOf(node: Expression): string | undefined {
  if (kindOf(node) === binaryen.CallId) return targetOf(node);
  const indirect = match<binaryen.CallIndirectInfo>(node, binaryen.CallIndirectId);
  if (indirect === undefined) return undefined;
  const params = binaryen.createType(indirect.operands.map(binaryen.getExpressionType));
  return anyFunctionOfType(params, indirect.type);
}

function link(graph: CallGraph, from: string, to: string): void {
  const targets = graph.get(from);
  if (targets === undefined) graph.set(from, [to]);
  else targets.push(to);
}

export function callGraph(module: Module, functions: FunctionEntry[]): CallGraph {
  const inTable = new Set(tableOf(module));
  const graph: CallGraph = new Map();
  for (const { name, params, results, body } of functions) {
    graph.set(name, [...new Set(nodesOf(body).flatMap((node) => calleeOf(node) ?? []))]);
    if (inTable.has(name)) link(graph, anyFunctionOfType(params, results), name);
  }
  return graph;
}

/** From each function to its callers. */
export function reversed(graph: CallGraph): CallGraph {
  const callers: CallGraph = new Map();
  for (const [caller, callees] of graph)
    for (const callee of callees) link(callers, callee, caller);
  return callers;
}

/** All that lies one or more steps from `name`. */
export function reachedFrom(graph: CallGraph, name: string): Set<string> {
  const reached = new Set(graph.get(name));
  for (const caller of reached) for (const callee of graph.get(caller) ?? []) reached.add(callee);
  return reached;
}
