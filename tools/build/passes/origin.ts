// Tells the firmware's own code from that of the kernel and the standard library.

import { libraryFiles } from "assemblyscript/asc";
import { type Expression, labelOf } from "./ir.js";

const STANDARD_LIBRARY = new Set(Object.keys(libraryFiles).map((path) => path.split("/")[0]));
/** What Tickwork ships with tasks of its own. */
const OWN_FIRMWARE = /^~lib\/tickwork\/assembly\/(apps|modules\/(bridge|sensors))\//;

/** Functions are named after their file, such as `start:main~anonymous|0` or `~lib/array/Array`. */
export function isFirmware(functionName: string): boolean {
  const name = functionName.replace(/^(start|export):/, "");
  // as-pect's own files are compiled into a spec as if they were the user's.
  if (!name.startsWith("~")) return !/^[^<]*@as-pect\//.test(name);
  if (name.startsWith("~lib/tickwork/")) return OWN_FIRMWARE.test(name);
  const library = name.split(/[/~]/)[2];
  return name.startsWith("~lib/") && !STANDARD_LIBRARY.has(library);
}

export function isStandardLibrary(functionName: string): boolean {
  return functionName.startsWith("~lib/") && STANDARD_LIBRARY.has(functionName.split("/")[1]);
}

/** The compiler puts the body of an `@inline` function in a block that is named after it. */
export function inlinedIn(node: Expression): string | undefined {
  return /^(.+)\|inlined\.\d+$/.exec(labelOf(node) ?? "")?.[1];
}
