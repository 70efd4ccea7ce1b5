import type { Range, Source } from "assemblyscript";

/** From the folder of the main file. A package's file begins with the package's name. */
export const fileOf = (source: Source): string => source.normalizedPath.replace(/^~lib\//, "");

/** Both count from 1. */
export function positionOf({ source, start }: Range): { line: number; column: number } {
  return { line: source.lineAt(start), column: source.columnAt() };
}

export const placeOf = (range: Range): string =>
  `${fileOf(range.source)}:${positionOf(range).line}`;

export const lineOf = (source: Source, line: number): string =>
  source.text.split(/\r?\n/)[line - 1] ?? "";

/** As the source has it, such as `Motor.stop`. Top-level code and arrow functions have no name. */
export function readableName(internalName: string): string | null {
  let name = internalName.replace(/@\w+/g, "");
  while (/<[^<>]*>/.test(name)) name = name.replace(/<[^<>]*>/g, "");
  name =
    name
      .split(/[/~]/)
      .at(-1)
      ?.replace(/\|\d+$/, "") ?? "";
  if (name === "anonymous" || /^start:[^~]*$/.test(internalName)) return null;
  return name.replace(/^(.+)#constructor$/, "new $1").replace(/#([gs]et:)?/, ".");
}
