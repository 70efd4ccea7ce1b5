// `#track-libraries` for Node. Loading all three would add about 20 ms to the start of every
// program, so each is loaded when it is first used. package.json picks this file by the condition
// "node-addons", which Node sets and bundlers do not.

import type * as Libraries from "../gps/libraries.js";
import { requireHere } from "./system/packages.js";

function lazy<T>(name: string, part?: string): () => T {
  let library: Record<string, unknown> | undefined;
  return () => {
    library ??= requireHere()(name) as Record<string, unknown>;
    return (part === undefined ? library : library[part]) as T;
  };
}

export const xmlParser: typeof Libraries.xmlParser = lazy(
  "@rgrove/parse-xml/dist/lib/Parser.js",
  "Parser",
);
export const geodesics: typeof Libraries.geodesics = lazy("geographiclib-geodesic", "Geodesic");
export const magneticModel: typeof Libraries.magneticModel = lazy("magvar");
