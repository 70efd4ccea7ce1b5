// Tells the firmware's own code from that of the kernel and the standard library.

import { libraryFiles } from "assemblyscript/asc";

const STANDARD_LIBRARY = new Set(Object.keys(libraryFiles).map((path) => path.split("/")[0]));

/** Functions are named after their file, such as `start:main~anonymous|0` or `~lib/array/Array`. */
export function isFirmware(functionName: string): boolean {
  const name = functionName.replace(/^(start|export):/, "");
  if (!name.startsWith("~")) return true;
  const [, library, folder, layer] = name.split(/[/~]/).slice(1);
  if (library === "tickwork")
    return folder === "assembly" && (layer === "apps" || layer === "modules");
  return name.startsWith("~lib/") && !STANDARD_LIBRARY.has(library);
}
