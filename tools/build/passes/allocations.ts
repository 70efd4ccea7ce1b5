// Warns of each allocation that can happen after start-up, where it would be a fault.

import type { Range } from "assemblyscript";
import { isOwn } from "../language/hook.js";
import type { Notes } from "../language/notes.js";
import { lineOf, placeOf, positionOf, readableName } from "../language/position.js";
import { anyFunctionOfType, calleeOf } from "./call-graph.js";
import {
  exportedAs,
  type Expression,
  functionsOf,
  mapChildren,
  type Module,
  tableOf,
} from "./ir.js";

const ALLOCATOR = "~lib/tickwork/assembly/base/arena/arenaTake";
const ENTRIES = ["tickwork_run", "tickwork_tick", "tickwork_interrupt", "tickwork_link_serve"];
const ACCEPTANCE = "tickwork-accept allocation";
/** It grows the array only for an index beyond the end, which is a mistake of another kind. */
const ELEMENT_STORE = /^~lib\/array\/Array<.*>#__set$/;

interface Call {
  caller: string;
  callee: string;
  /** Absent where the firmware's own source does not show the call. */
  range?: Range;
  isCallback?: boolean;
}

function callsIn(module: Module, notes: Notes): Map<string, Call[]> {
  const calls = new Map<string, Call[]>();
  const add = (call: Call) =>
    (calls.get(call.caller) ?? calls.set(call.caller, []).get(call.caller))?.push(call);
  const inTable = new Set(tableOf(module));
  for (const { name, body, params, results } of functionsOf(module)) {
    const visit = (node: Expression, outer?: Range): Expression => {
      if (notes.lastWords.has(node)) return node;
      const origin = notes.origins.get(node)?.range;
      const range = origin && isOwn(origin) ? origin : outer;
      const callee = calleeOf(node);
      if (callee !== undefined && !ELEMENT_STORE.test(callee)) add({ caller: name, callee, range });
      mapChildren(node, (child) => visit(child, range));
      return node;
    };
    if (body !== 0) visit(body);
    const passings = notes.passedAtOnce.filter(({ callee }) => callee === name);
    for (const passing of passings) add({ ...passing, isCallback: true });
    // Any call of a function value of its type may be a call of one that is kept.
    if (inTable.has(name) && (passings.length === 0 || notes.keptCallbacks.has(name)))
      add({ caller: anyFunctionOfType(params, results), callee: name, isCallback: true });
  }
  return calls;
}

/** For each function that allocates where the source does not show it, the callee that leads there. */
function hiddenAllocations(calls: Map<string, Call[]>): Map<string, string | undefined> {
  const hidden = Array.from(calls.values())
    .flat()
    .filter(({ range, isCallback }) => !range && !isCallback);
  const steps = new Map<string, string | undefined>([[ALLOCATOR, undefined]]);
  for (const name of steps.keys())
    for (const { caller, callee } of hidden)
      if (callee === name && !steps.has(caller)) steps.set(caller, name);
  return steps;
}

function isAccepted(range: Range): boolean {
  const { line } = positionOf(range);
  const above = lineOf(range.source, line - 1);
  return (
    lineOf(range.source, line).includes(ACCEPTANCE) ||
    (/^\s*\/\//.test(above) && above.includes(ACCEPTANCE))
  );
}

function describe(chain: Call[], steps: Map<string, string | undefined>): string {
  const own = chain.flatMap(({ caller, range }) => {
    const name = readableName(caller);
    return range ? (name === null ? placeOf(range) : `${name} (${placeOf(range)})`) : [];
  });
  const library = [];
  for (let name = chain.at(-1)?.callee; name !== undefined; name = steps.get(name))
    library.push(readableName(name) ?? "");
  const shown = new Set(library.filter((name) => !/^(__|arenaTake$|$)/.test(name)));
  return [...own, ...shown].join(" -> ");
}

export function warnOfAllocations(module: Module, notes: Notes): void {
  const calls = callsIn(module, notes);
  const steps = hiddenAllocations(calls);
  const chains = new Map(
    ENTRIES.flatMap((entry) => exportedAs(module, entry) ?? []).map((name) => [name, [] as Call[]]),
  );
  const warned = new Set<string>();
  for (const [name, chain] of chains) {
    for (const call of calls.get(name) ?? []) {
      const { callee, range } = call;
      if (range?.source.text.includes(ACCEPTANCE) && isAccepted(range)) continue;
      if (!chains.has(callee)) chains.set(callee, [...chain, call]);
      if (!range || !steps.has(callee) || warned.has(placeOf(range))) continue;
      warned.add(placeOf(range));
      notes.warn(
        `this can allocate after start-up, which is a fault: ${describe([...chain, call], steps)}. Create objects at the top level, and build strings with Text. If it never will, add the comment "// ${ACCEPTANCE}"`,
        range,
      );
    }
  }
}
