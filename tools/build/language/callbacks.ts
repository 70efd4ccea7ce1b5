// Lets a callback name the constant that is being defined, as in
// `const blink = new Timer(ms(10), (): void => blink.stop())`. The compiler would compile the
// callback at once, before it knows the constant's type, so that is put off until it does.

import type { Function as FunctionInstance } from "assemblyscript";
import { CommonFlags, NodeKind } from "./enums.js";
import { isStandardLibrary } from "../passes/origin.js";
import { functionOf, hook, isOwn } from "./hook.js";
import { notesOf } from "./notes.js";

/** The callbacks of the top-level variable that is being compiled. */
let postponed: FunctionInstance[] | undefined;
/** Whether a function that is compiled now is a value, and is not being called. */
let isValue = false;
/** The function whose arguments are being compiled. */
let callee = "";

/** Puts the state back even after a crash, since the process goes on to other builds. */
function scoped<T>(change: () => void, action: () => T): T {
  const before = { postponed, isValue, callee };
  change();
  try {
    return action();
  } finally {
    ({ postponed, isValue, callee } = before);
  }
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
  hook("compileCallDirect", (_, original, instance, ...rest) =>
    isOwn(rest[1].range)
      ? scoped(
          () => (callee = instance.internalName),
          () => original(instance, ...rest),
        )
      : original(instance, ...rest),
  );
  hook("compileExpression", (_, original, node, type, constraints) => {
    const mayBeFunction = node.kind === NodeKind.Function || node.kind === NodeKind.Identifier;
    if (!mayBeFunction || !isOwn(node.range)) return original(node, type, constraints);
    return scoped(
      () => (isValue = true),
      () => original(node, type, constraints),
    );
  });
  hook("compileFunction", (compiler, original, instance, isForced) => {
    if (instance.is(CommonFlags.Compiled)) return original(instance, isForced);
    // The standard library calls its callbacks at once, while the constant has no value.
    const isCalledAtOnce = isValue && isStandardLibrary(callee);
    if (isCalledAtOnce && instance.flow.outer)
      notesOf(compiler.program).libraryCallbacks.set(
        instance.internalName,
        functionOf(compiler.currentFlow),
      );
    if (postponed && isValue && !isCalledAtOnce && isOwn(instance.declaration.range)) {
      instance.set(CommonFlags.Compiled);
      postponed.push(instance);
      return true;
    }
    return scoped(
      () => ([postponed, isValue, callee] = [undefined, false, ""]),
      () => original(instance, isForced),
    );
  });
}
