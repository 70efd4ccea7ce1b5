// Lets a failed assertion build its message, such as `n is ${n}`, although the arena is sealed.

import { FunctionPrototype } from "assemblyscript";
import { binaryen, kindOf } from "../passes/ir.js";
import { hook, isOwn } from "./hook.js";
import { notesOf } from "./notes.js";

const UNSEAL = "~lib/tickwork/assembly/base/arena/unsealArena";

export function allowComputedMessages(): void {
  hook("makeStaticAbort", (compiler, original, message, place) => {
    const { program, module } = compiler;
    const prototype = program.elementsByName.get(UNSEAL);
    const isComputed = kindOf(message) !== binaryen.ConstId && isOwn(place.range);
    const unseal =
      isComputed &&
      prototype instanceof FunctionPrototype &&
      program.resolver.resolveFunction(prototype, null);
    if (!unseal || !compiler.compileFunction(unseal)) return original(message, place);
    notesOf(program).lastWords.add(message);
    return original(
      module.block(null, [module.call(UNSEAL, [], binaryen.none), message], binaryen.i32),
      place,
    );
  });
}
