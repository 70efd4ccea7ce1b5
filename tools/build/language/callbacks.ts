// Lets a callback name the constant that is being defined, as in
// `const blink = new Timer(ms(10), (): void => blink.stop())`. The compiler would compile the
// callback at once, before it knows the constant's type, so that is put off until it does.

import type { Function as FunctionInstance, Node } from "assemblyscript";
import { CommonFlags, NodeKind } from "./enums.js";
import { isStandardLibrary } from "../passes/origin.js";
import { functionOf, hook, isOwn } from "./hook.js";
import { notesOf } from "./notes.js";

/** The callbacks of the top-level variable that is being compiled. */
let postponed: FunctionInstance[] | undefined;
/** Set while a function is compiled as a value: whether what receives it can keep it for later. */
let use: "kept" | "calledAtOnce" | undefined;
const calledAtOnce = new WeakSet<Node>();

/** Puts the state back even after a crash, since the process goes on to other builds. */
function scoped<T>(change: () => void, action: () => T): T {
  const before = { postponed, use };
  change();
  try {
    return action();
  } finally {
    ({ postponed, use } = before);
  }
}

/** The standard library keeps no callback, and nor does a function that only ever calls its own. */
function callsAtOnce({ internalName, prototype }: FunctionInstance, index: number): boolean {
  const parameter = prototype.functionTypeNode.parameters[index];
  // Otherwise it is an element, as for `push`.
  if (isStandardLibrary(internalName)) return parameter?.type.kind === NodeKind.FunctionType;
  if (!parameter || !prototype.bodyNode || parameter.implicitFieldDeclaration) return false;
  const otherUse = new RegExp(`\\b${parameter.name.text.replaceAll("$", "")}\\b(?!\\()`);
  return !otherUse.test(prototype.bodyNode.range.toString());
}

export function postponeCallbacks(): void {
  hook("compileGlobal", (compiler, original, global) => {
    if (!isOwn(global.declaration.range)) return original(global);
    const callbacks: FunctionInstance[] = [];
    const worked = scoped(
      () => (postponed = callbacks),
      () => original(global),
    );
    for (const callback of callbacks) callback.unset(CommonFlags.Compiled);
    for (const callback of callbacks) compiler.compileFunction(callback);
    return worked;
  });
  hook("compileCallDirect", (_, original, instance, operands, ...rest) => {
    operands.forEach((operand, index) => {
      const isCallback = instance.signature.parameterTypes[index]?.getSignature();
      if (isCallback && !instance.is(CommonFlags.Overridden) && callsAtOnce(instance, index))
        calledAtOnce.add(operand);
    });
    return original(instance, operands, ...rest);
  });
  hook("compileExpression", (_, original, node, type, constraints) => {
    const mayBeFunction = node.kind === NodeKind.Function || node.kind === NodeKind.Identifier;
    if (!mayBeFunction || !isOwn(node.range)) return original(node, type, constraints);
    return scoped(
      () => (use = calledAtOnce.has(node) ? "calledAtOnce" : "kept"),
      () => original(node, type, constraints),
    );
  });
  hook("compileFunction", (compiler, original, instance, isForced) => {
    const { passedAtOnce, keptCallbacks } = notesOf(compiler.program);
    if (use === "kept") keptCallbacks.add(instance.internalName);
    if (use === "calledAtOnce")
      passedAtOnce.push({
        caller: functionOf(compiler.currentFlow),
        callee: instance.internalName,
      });
    if (instance.is(CommonFlags.Compiled)) return original(instance, isForced);
    // One that is called at once would find the constant without a value.
    if (postponed && use === "kept" && isOwn(instance.declaration.range)) {
      instance.set(CommonFlags.Compiled);
      postponed.push(instance);
      return true;
    }
    return scoped(
      () => (postponed = use = undefined),
      () => original(instance, isForced),
    );
  });
}
