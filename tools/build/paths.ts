import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The folder that holds package.json, whether this file runs from source or from dist/. */
export const PACKAGE_ROOT = dirname(
  createRequire(import.meta.url).resolve("tickwork/package.json"),
);

export const inPackage = (...parts: string[]): string => join(PACKAGE_ROOT, ...parts);

export function shippedModule(
  name: string,
  { target, scalar }: { target?: string; scalar?: boolean },
): string {
  const folder = target === "wasi" ? "wasi" : "wasm";
  return inPackage("dist", folder, `${name}${scalar ? ".scalar" : ""}.wasm`);
}
