// In AssemblyScript `1 / 400` is 0. Warns where that spoils a duration.

import {
  BinaryExpression,
  type Compiler,
  IntegerLiteralExpression,
  type Range,
} from "assemblyscript";
import { ExpressionRunnerFlags, Token } from "./enums.js";
import { binaryen, type Expression, match, nodesOf } from "../passes/ir.js";
import { bare } from "./evaluation.js";
import { hook, isOwn } from "./hook.js";
import { notesOf } from "./notes.js";

const COARSE_UNIT = /^~lib\/tickwork\/assembly\/kernel\/duration\/(ms|seconds)</;
const ANY_UNIT = /^~lib\/tickwork\/assembly\/kernel\/duration\//;
const QUOTIENTS = [binaryen.DivSInt32, binaryen.DivUInt32, binaryen.DivSInt64, binaryen.DivUInt64];

/** The arguments that are durations, and whether each is in a unit that shows a lost fraction. */
const durations = new WeakMap<object, { range: Range; isCoarse: boolean }[]>();

function constantOf({ module }: Compiler, node: Expression): number | undefined {
  const result = module.runExpression(node, ExpressionRunnerFlags.PreserveSideeffects);
  const value: unknown = result && match<binaryen.ConstInfo>(result, binaryen.ConstId)?.value;
  if (typeof value !== "object") return result ? (value as number | undefined) : undefined;
  const { low, high } = value as { low: number; high: number };
  return high * 2 ** 32 + (low >>> 0);
}

function check(compiler: Compiler, node: BinaryExpression, compiled: Expression): void {
  const division = nodesOf(compiled)
    .map((part) => match<binaryen.BinaryInfo>(part, binaryen.BinaryId))
    .find(Boolean);
  if (!division || !QUOTIENTS.includes(division.op)) return;
  const { range } = node;
  const duration = durations
    .get(range.source)
    ?.findLast((outer) => outer.range.start <= range.start && range.end <= outer.range.end);
  const [dividend, divisor] = [
    constantOf(compiler, division.left),
    constantOf(compiler, division.right),
  ];
  if (dividend === undefined) return;
  const isLiteral = bare(node.left) instanceof IntegerLiteralExpression;
  const quotient = divisor ? Math.trunc(dividend / divisor) : undefined;
  const isReciprocal =
    isLiteral &&
    dividend === 1 &&
    (quotient === 0 || (duration !== undefined && quotient === undefined));
  const isSpoilt =
    divisor && dividend % divisor !== 0 && duration && (duration.isCoarse || quotient === 0);
  if (!isReciprocal && !isSpoilt) return;
  const cure = `${isLiteral ? `${dividend}.0` : `<f64>${node.left.range.toString()}`} / ${isLiteral && divisor ? "" : "<f64>"}${node.right.range.toString()}`;
  notesOf(compiler.program).warn(
    `this division of integers drops the fraction, and gives ${quotient ?? 0}: write ${cure}`,
    range,
  );
}

export function watchDivisions(): void {
  hook("compileCallDirect", (_, original, instance, operands, call, ...rest) => {
    if (!isOwn(call.range)) return original(instance, operands, call, ...rest);
    const { internalName, prototype } = instance;
    const known = durations.get(call.range.source) ?? [];
    durations.set(call.range.source, known);
    operands.forEach(({ range }, index) => {
      if (
        ANY_UNIT.test(internalName) ||
        prototype.functionTypeNode.parameters[index]?.name.text.endsWith("Us")
      )
        known.push({ range, isCoarse: COARSE_UNIT.test(internalName) });
    });
    return original(instance, operands, call, ...rest);
  });
  hook("compileExpression", (compiler, original, node, type, constraints) => {
    const compiled = original(node, type, constraints);
    const inner = bare(node);
    if (inner instanceof BinaryExpression && inner.operator === Token.Slash && isOwn(inner.range))
      check(compiler, inner, compiled);
    return compiled;
  });
}
