// Tells the firmware's own code from that of the kernel and the standard library.

import { libraryFiles } from "assemblyscript/asc";
import { type Expression, labelOf } from "./ir.js";

const STANDARD_LIBRARY = new Set(Object.keys(libraryFiles).map((path) => path.split("/")[0]));

/** Functions are named after their file, such as `start:main~anonymous|0` or `~lib/array/Array`. */
export function isFirmware(functionName: string): boolean {
  const name = functionName.replace(/^(start|export):/, "");
  // as-pect's own files are compiled into a spec as if they were the user's.
  if (!name.startsWith("~")) return !/^[^<]*@as-pect\//.test(name);
  const [, library, folder, layer] = name.split(/[/~]/).slice(1);
  if (library === "tickwork")
    return folder === "assembly" && (layer === "apps" || layer === "modules");
  return name.startsWith("~lib/") && !STANDARD_LIBRARY.has(library);
}

export function isStandardLibrary(functionName: string): boolean {
  return functionName.startsWith("~lib/") && STANDARD_LIBRARY.has(functionName.split("/")[1]);
}

/** The compiler puts the body of an `@inline` function in a block that is named after it. */
export function inlinedIn(node: Expression): string | undefined {
  return /^(.+)\|inlined\.\d+$/.exec(labelOf(node) ?? "")?.[1];
}
