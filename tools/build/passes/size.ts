// `@inline` buys speed with size, and the compiler obeys it even when asked for the smallest module.

import { ClassDeclaration, DecoratorKind, FunctionDeclaration, type Source } from "assemblyscript";
import { isFirmware } from "./origin.js";

/** The maths runs in tight loops, so it keeps its speed. */
const SMALL_CORE = /^~lib\/tickwork\/assembly\/(?!math\/)/;

/** Leaves it to the optimiser which of Tickwork's own functions are worth inlining. */
export function preferSize(source: Source): void {
  if (SMALL_CORE.test(source.internalPath)) dropInline(source);
}

/** So that a debugger shows each of the firmware's calls. */
export function forbidInlining(source: Source): void {
  if (isFirmware(source.internalPath)) dropInline(source);
}

function dropInline(source: Source): void {
  const declarations = source.statements.flatMap((statement) =>
    statement instanceof ClassDeclaration ? statement.members : [statement],
  );
  for (const declaration of declarations) {
    if (!(declaration instanceof FunctionDeclaration) || declaration.decorators === null) continue;
    declaration.decorators = declaration.decorators.filter(
      ({ decoratorKind }) => decoratorKind !== DecoratorKind.Inline,
    );
  }
}
