// Finds the place in the source of each instruction that can fault, wait or write.
//
// The optimiser inlines, merges and moves code, and what it keeps of places can be wrong. So each
// such expression is put between two calls of imports of its own, across which nothing can move.
// When the optimiser is done, the markers that are open at an instruction are its chain of calls,
// and they are taken out again.

import { isOwn } from "../language/hook.js";
import type { Notes, Origin } from "../language/notes.js";
import { callGraph, reachedFrom, reversed } from "../passes/call-graph.js";
import {
  binaryen,
  type Expression,
  functionsOf,
  kindOf,
  labelOf,
  mapChildren,
  match,
  type Module,
  nodesOf,
  prefixed,
  setBody,
  targetOf,
} from "../passes/ir.js";
import { inlinedIn, isFirmware } from "../passes/origin.js";

/** A place in the source, and the calls that were inlined around it. */
export interface Place {
  origin: Origin;
  caller: Place | undefined;
}

interface Marker {
  origin: Origin;
  /** It lies within another expression of the same function, which is therefore no call of it. */
  isNested: boolean;
}

/** The markers that are open, from the innermost. */
interface Open {
  marker: Marker;
  place: Place;
  outer: Open | undefined;
}

/** Null where control cannot reach. */
type State = Open | undefined | null;

const { none, unreachable } = binaryen;
const MARKER_MODULE = "tickwork:place";
const ACTIONS = new Set([
  ...[binaryen.CallIndirectId, binaryen.GlobalSetId, binaryen.StoreId, binaryen.UnreachableId],
  ...[binaryen.MemoryCopyId, binaryen.MemoryFillId, binaryen.SIMDLoadStoreLaneId],
]);
const READS = new Set([binaryen.LoadId, binaryen.SIMDLoadId]);
const DIVISIONS = new Set([
  ...[binaryen.DivSInt32, binaryen.DivUInt32, binaryen.RemSInt32, binaryen.RemUInt32],
  ...[binaryen.DivSInt64, binaryen.DivUInt64, binaryen.RemSInt64, binaryen.RemUInt64],
]);

function divisorOf(node: Expression): Expression | undefined {
  const binary = match<binaryen.BinaryInfo>(node, binaryen.BinaryId);
  return binary && DIVISIONS.has(binary.op) ? binary.right : undefined;
}

function acts(node: Expression): boolean {
  if (ACTIONS.has(kindOf(node))) return true;
  const divisor = divisorOf(node);
  if (divisor === undefined) return false;
  const constant: unknown = match<binaryen.ConstInfo>(divisor, binaryen.ConstId)?.value;
  const low = typeof constant === "object" ? (constant as { low: number }).low : constant;
  return typeof low !== "number" || low <= 0;
}

const isCountdown = (node: Expression) =>
  match<binaryen.GlobalSetInfo>(node, binaryen.GlobalSetId)?.name.endsWith(
    "/preemption/iterationsLeft",
  );

function merged(left: State, right: State): State {
  if (left === null || right === null) return left === null ? right : left;
  for (let open = left; open; open = open.outer)
    for (let other = right; other; other = other.outer) if (other === open) return open;
  return undefined;
}

export class Places {
  readonly byNode = new Map<Expression, Place>();
  /** The functions whose code has places, and so must not be merged or copied any more. */
  readonly functions = new Set<string>();
  private readonly markers = new Map<string, { marker: Marker; opens: boolean }>();

  constructor(
    private readonly module: Module,
    private readonly notes: Notes,
  ) {}

  /** Places a preemption check at its loop, or at the first line of its recursive function. */
  addCheck(call: Expression, head: Expression): void {
    const { origins } = this.notes;
    const origin =
      this.notes.loops.get(head) ??
      nodesOf(head)
        .map((node) => origins.get(node))
        .find(Boolean);
    if (origin) origins.set(call, origin);
  }

  /** For a build that is not optimised. Each statement gets an instruction for breakpoints. */
  assignDirectly(): void {
    const { module, notes, byNode } = this;
    const visit = (node: Expression, outer: Place | undefined): Expression => {
      const origin = this.originOf(node, outer !== undefined);
      const isNested = origin?.functionName === outer?.origin.functionName;
      const place = origin ? { origin, caller: isNested ? outer?.caller : outer } : outer;
      mapChildren(node, (child) => visit(child, place));
      if (place === undefined) return node;
      byNode.set(node, place);
      if (!notes.statements.has(node)) return node;
      // Resuming repeats a call but skips this, so a breakpoint here is hit only once.
      const start = module.drop(module.i32.const(0));
      for (const part of nodesOf(start)) byNode.set(part, place);
      return prefixed(module, start, node);
    };
    for (const { body, reference } of functionsOf(module))
      if (body !== 0) setBody(reference, visit(body, undefined));
  }

  addMarkers(): void {
    const { module } = this;
    const functions = functionsOf(module);
    const graph = callGraph(module, functions);
    for (const { name, body } of functions)
      if (body === 0 || nodesOf(body).some(acts)) graph.get(name)?.push("");
    const acting = reachedFrom(reversed(graph), "");
    // The countdown of preemption is no part of any line.
    const needsPlace = (node: Expression) =>
      (acts(node) && !isCountdown(node)) ||
      READS.has(kindOf(node)) ||
      (kindOf(node) === binaryen.CallId && acting.has(targetOf(node)));

    /** Whether it does anything that lacks an origin of its own. */
    const needsMarker = (node: Expression): boolean => {
      let needs =
        needsPlace(node) || (inlinedIn(node) !== undefined && nodesOf(node).some(needsPlace));
      mapChildren(
        node,
        (child) => ((needs ||= !this.notes.origins.has(child) && needsMarker(child)), child),
      );
      return needs;
    };
    const visit = (node: Expression, outer: Origin | undefined): Expression => {
      const found = this.originOf(node, outer !== undefined);
      const origin = found && needsMarker(node) ? found : undefined;
      mapChildren(node, (child) => visit(child, origin ?? outer));
      return origin
        ? this.marked(node, { origin, isNested: origin.functionName === outer?.functionName })
        : node;
    };
    for (const { name, body, reference } of functions)
      if (body !== 0 && isFirmware(name)) setBody(reference, visit(body, undefined));
  }

  removeMarkers(): void {
    const opened = new Map<Open | undefined, Map<Marker, Open>>();
    const open = (outer: Open | undefined, marker: Marker): Open => {
      const known = opened.get(outer) ?? new Map<Marker, Open>();
      const caller = marker.isNested ? outer?.place.caller : outer?.place;
      const inner = known.get(marker) ?? {
        marker,
        outer,
        place: { origin: marker.origin, caller },
      };
      opened.set(outer, known.set(marker, inner));
      return inner;
    };
    const close = (state: Open | undefined, marker: Marker) => {
      for (let inner = state; inner; inner = inner.outer)
        if (inner.marker === marker) return inner.outer;
      return state;
    };
    for (const { name, body, reference } of functionsOf(this.module)) {
      const atLabel = new Map<string, State>();
      let state: State = undefined;
      const branchTo = (label: string | null) =>
        atLabel.set(
          label ?? "",
          merged(state, atLabel.has(label ?? "") ? atLabel.get(label ?? "") : null),
        );
      const visitChoice = (node: Expression) => {
        const ends: State[] = [];
        mapChildren(node, (child) => {
          if (ends.length > 0) state = ends[0];
          const visited = visit(child);
          ends.push(state);
          return visited;
        });
        state = merged(ends[1], ends.length > 2 ? ends[2] : ends[0]);
      };
      const visit = (node: Expression): Expression => {
        const kind = kindOf(node);
        if (kind === binaryen.IfId) visitChoice(node);
        else mapChildren(node, visit);
        const mark = kind === binaryen.CallId ? this.markers.get(targetOf(node)) : undefined;
        if (mark) {
          this.functions.add(name);
          if (state !== null) state = (mark.opens ? open : close)(state, mark.marker);
          return match<binaryen.CallInfo>(node, kind)?.operands[0] ?? this.module.nop();
        }
        if (
          state &&
          (kind === binaryen.CallId || ACTIONS.has(kind) || READS.has(kind) || divisorOf(node))
        )
          this.byNode.set(node, state.place);
        const table = match<binaryen.SwitchInfo>(node, binaryen.SwitchId);
        if (table) [...table.names, table.defaultName].forEach(branchTo);
        const branch = match<binaryen.BreakInfo>(node, binaryen.BreakId);
        if (branch) branchTo(branch.name);
        const label = labelOf(node);
        if (label !== undefined && atLabel.has(label)) state = merged(state, atLabel.get(label));
        if (binaryen.getExpressionType(node) === unreachable) state = null;
        return node;
      };
      if (body !== 0) setBody(reference, visit(body));
    }
  }

  /** A top-level variable or a field is set by code that has no origin but that of its value. */
  private originOf(node: Expression, isInside: boolean): Origin | undefined {
    const { origins } = this.notes;
    const isSetting = kindOf(node) === binaryen.GlobalSetId || kindOf(node) === binaryen.CallId;
    if (origins.has(node) || isInside || !isSetting) return origins.get(node);
    return nodesOf(node)
      .map((part) => origins.get(part))
      .find((origin) => origin && isOwn(origin.range));
  }

  private marked(node: Expression, marker: Marker): Expression {
    const { module } = this;
    const call = (opens: boolean, type: binaryen.Type, operands: Expression[]) => {
      const name = `${MARKER_MODULE}${this.markers.size}`;
      module.addFunctionImport(name, MARKER_MODULE, name, type, type);
      this.markers.set(name, { marker, opens });
      return module.call(name, operands, type);
    };
    const type = binaryen.getExpressionType(node);
    const rest =
      type === unreachable
        ? [node]
        : type === none
          ? [node, call(false, none, [])]
          : [call(false, type, [node])];
    return module.block(null, [call(true, none, []), ...rest], type);
  }
}
