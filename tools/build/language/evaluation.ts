// Makes firmware evaluate the parts of an expression as TypeScript does: once, from left to right.

import {
  BinaryExpression,
  type Compiler,
  ElementAccessExpression,
  type Expression,
  Node,
  ParenthesizedExpression,
  Property,
  PropertyAccessExpression,
  PropertyPrototype,
  Type,
  UnaryExpression,
  UnaryPostfixExpression,
  UnaryPrefixExpression,
} from "assemblyscript";
import { LocalFlags, ReportMode, Token } from "./enums.js";
import { binaryen, kindOf } from "../passes/ir.js";
import { hook, isOwn } from "./hook.js";

const COMPOUND_OPERATORS = new Set([
  ...[Token.Plus_Equals, Token.Minus_Equals, Token.Asterisk_Equals, Token.Slash_Equals],
  ...[Token.Percent_Equals, Token.Asterisk_Asterisk_Equals, Token.LessThan_LessThan_Equals],
  ...[Token.GreaterThan_GreaterThan_Equals, Token.GreaterThan_GreaterThan_GreaterThan_Equals],
  ...[Token.Ampersand_Equals, Token.Bar_Equals, Token.Caret_Equals],
  ...[Token.Plus_Plus, Token.Minus_Minus],
]);
/** Any call, assignment or step has one of these. Keeping a value that had no need of it is harmless. */
const MAY_ACT = /[(=]|\+\+|--|\bnew\b/;

let keptCount = 0;

export function bare(node: Expression): Expression {
  return node instanceof ParenthesizedExpression ? bare(node.expression) : node;
}

function mayAct({ resolver, currentFlow }: Compiler, node: Expression): boolean {
  const text = node.range.toString();
  if (MAY_ACT.test(text)) return true;
  if (!(node instanceof PropertyAccessExpression)) return /[.[]/.test(text);
  // A property may have a getter. A class or a namespace is no value, and cannot be kept.
  const element = resolver.lookupExpression(node, currentFlow, Type.auto, ReportMode.Swallow);
  return element instanceof Property || element instanceof PropertyPrototype;
}

/** The same target, with its object and index in new locals, which `steps` then sets. */
function withPartsKept(
  compiler: Compiler,
  target: Expression,
  steps: number[],
): Expression | undefined {
  const keep = (part: Expression) => {
    const value = compiler.compileExpression(part, Type.auto);
    const { currentFlow: flow, currentType: type } = compiler;
    const { index, name } = flow.addScopedLocal(`~kept${keptCount++}`, type);
    const isNonNull = type.isReference && flow.isNonnull(value, type);
    flow.setLocalFlag(
      index,
      LocalFlags.Initialized | (isNonNull ? LocalFlags.NonNull : LocalFlags.None),
    );
    steps.push(compiler.module.local_set(index, value, false));
    return Node.createIdentifierExpression(name, part.range);
  };
  if (target instanceof PropertyAccessExpression && mayAct(compiler, target.expression))
    return Node.createPropertyAccessExpression(
      keep(target.expression),
      target.property,
      target.range,
    );
  if (!(target instanceof ElementAccessExpression)) return undefined;
  const { expression: object, elementExpression: index } = target;
  if (mayAct(compiler, index))
    return Node.createElementAccessExpression(keep(object), keep(index), target.range);
  if (!mayAct(compiler, object)) return undefined;
  return Node.createElementAccessExpression(keep(object), index, target.range);
}

/** The syntax tree serves each instance of a generic function, so it is copied and never changed. */
function withTargetKept(compiler: Compiler, node: Expression, steps: number[]): Expression {
  const isOperation = node instanceof BinaryExpression || node instanceof UnaryExpression;
  if (!isOperation || !COMPOUND_OPERATORS.has(node.operator) || !isOwn(node.range)) return node;
  const target = withPartsKept(
    compiler,
    bare(node instanceof BinaryExpression ? node.left : node.operand),
    steps,
  );
  if (target === undefined) return node;
  if (node instanceof BinaryExpression)
    return new BinaryExpression(node.operator, target, node.right, node.range);
  const Step =
    node instanceof UnaryPrefixExpression ? UnaryPrefixExpression : UnaryPostfixExpression;
  return new Step(node.operator, target, node.range);
}

function after({ module }: Compiler, steps: number[], last: number): number {
  if (steps.length === 0) return last;
  return module.block(null, [...steps, last], binaryen.getExpressionType(last));
}

export function evaluateInOrder(): void {
  // The compiler would evaluate the object and the index of `a[next()] += 1` twice.
  hook("compileExpression", (compiler, original, node, type, constraints) => {
    const steps: number[] = [];
    const kept = withTargetKept(compiler, bare(node), steps);
    return after(compiler, steps, original(steps.length > 0 ? kept : node, type, constraints));
  });
  // It would choose the function of `handlers[next()](next())` after the arguments.
  hook("compileCallIndirect", (compiler, original, signature, target, operands, call, ...rest) => {
    if (operands.length === 0 || !isOwn(call.range) || kindOf(target) === binaryen.ConstId)
      return original(signature, target, operands, call, ...rest);
    const { module } = compiler;
    const { index } = compiler.currentFlow.getTempLocal(compiler.options.usizeType);
    const called = original(
      signature,
      module.local_get(index, binaryen.i32),
      operands,
      call,
      ...rest,
    );
    return after(compiler, [module.local_set(index, target, false)], called);
  });
}
