// What is learned while the source is compiled, for the passes that come after.

import {
  CallExpression,
  type Compiler,
  type Function as FunctionInstance,
  type Node,
  type Program,
  PropertyAccessExpression,
  type Range,
} from "assemblyscript";
import { Constraints, DiagnosticCode, NodeKind } from "./enums.js";
import { messageOf } from "../../../host/errors.js";
import { binaryen, type Expression, kindOf, nodesOf } from "../passes/ir.js";
import { functionOf, hook, isOwn } from "./hook.js";

/** Where a node of the module comes from. */
export interface Origin {
  range: Range;
  functionName: string;
  /** It is a call that returns a `Status`, at which nothing looks. */
  ignoresStatus: boolean;
}

export interface Warning {
  message: string;
  range: Range;
}

export class Notes {
  readonly origins = new Map<Expression, Origin>();
  readonly loops = new Map<Expression, Origin>();
  readonly statements = new Set<Expression>();
  readonly warnings: Warning[] = [];
  /** The messages of assertions, which are computed only when the firmware is stopping. */
  readonly lastWords = new Set<Expression>();
  /** Each callback that is passed to something that calls it at once, and where that is. */
  readonly passedAtOnce: { caller: string; callee: string }[] = [];
  /** The functions that are used as values in any other way. */
  readonly keptCallbacks = new Set<string>();
  /** Calls that leave the arguments from `count` on to a method that may be overridden. */
  readonly shortCalls: { method: FunctionInstance; count: number; range: Range }[] = [];
  /** The firmware's own code that is being compiled, for the report of a crash. */
  inHand: Range | undefined;

  warn(message: string, range: Range): void {
    const isKnown = this.warnings.some((old) => old.range === range && old.message === message);
    if (!isKnown) this.warnings.push({ message, range });
  }
}

const LOOPS = [NodeKind.For, NodeKind.While, NodeKind.Do];
const notesByProgram = new WeakMap<Program, Notes>();
const ignoringCalls = new WeakSet<Node>();

export function notesOf(program: Program): Notes {
  let notes = notesByProgram.get(program);
  if (notes === undefined) notesByProgram.set(program, (notes = new Notes()));
  return notes;
}

/** A chain of calls can take many lines, so each is placed at its own name. */
function rangeOf(node: Node): Range {
  const named = node instanceof CallExpression ? node.expression : node;
  return named instanceof PropertyAccessExpression ? named.property.range : node.range;
}

function noted(compiler: Compiler, node: Node, compile: () => Expression): Expression {
  const isOwnNode = isOwn(node.range);
  if (!isOwnNode && !compiler.options.debugInfo) return compile();
  const notes = notesOf(compiler.program);
  const outer = notes.inHand;
  if (isOwnNode) notes.inHand = node.range;
  const compiled = compile();
  notes.inHand = outer;
  if (!notes.origins.has(compiled)) {
    notes.origins.set(compiled, {
      range: rangeOf(node),
      functionName: functionOf(compiler.currentFlow),
      ignoresStatus: ignoringCalls.has(node),
    });
  }
  return compiled;
}

export function takeNotes(): void {
  // The compiler would print its own stack, name no file, and end the process.
  hook("compile", (compiler, original) => {
    try {
      return original();
    } catch (error) {
      const message = `the compiler has crashed here (${messageOf(error)}): try writing out the types, or splitting this up`;
      compiler.error(
        DiagnosticCode.Transform_0_1,
        notesOf(compiler.program).inHand ?? null,
        "tickwork",
        message,
      );
      return compiler.module;
    }
  });
  hook("compileGlobal", ({ program }, original, global) => {
    const [notes, { range }] = [notesOf(program), global.declaration];
    const outer = notes.inHand;
    if (isOwn(range)) notes.inHand = range;
    const worked = original(global);
    notes.inHand = outer;
    return worked;
  });
  hook("compileExpression", (compiler, original, node, type, constraints) =>
    noted(compiler, node, () => original(node, type, constraints)),
  );
  hook("compileStatement", (compiler, original, node) => {
    const compiled = noted(compiler, node, () => original(node));
    if (!isOwn(node.range)) return compiled;
    const { statements, origins, loops } = notesOf(compiler.program);
    if (node.kind !== NodeKind.Block) statements.add(compiled);
    const origin = LOOPS.includes(node.kind) && origins.get(compiled);
    const loop = origin && nodesOf(compiled).find((part) => kindOf(part) === binaryen.LoopId);
    if (loop && !loops.has(loop)) loops.set(loop, origin);
    return compiled;
  });
  hook("compileCallDirect", (_, original, instance, operands, call, self, constraints = 0) => {
    const isDropped = (constraints & Constraints.WillDrop) !== 0;
    if (isDropped && instance.prototype.functionTypeNode.returnType.range.toString() === "Status")
      ignoringCalls.add(call);
    return original(instance, operands, call, self, constraints);
  });
}
