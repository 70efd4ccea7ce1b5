/** One error or warning from `build`, with its place in the source. */
export interface Diagnostic {
  message: string;
  /** Relative to the working directory. Absent where the message has no place. */
  file?: string;
  line?: number;
  column?: number;
  sourceLine?: string;
}

/** `file:line:column: kind: message`, then the line with a caret under the place. */
export function formatDiagnostic(diagnostic: Diagnostic, kind: "error" | "warning"): string {
  const { message, file, line, column = 1, sourceLine } = diagnostic;
  const place = line === undefined ? file : `${file}:${line}:${column}`;
  const heading = `${place === undefined ? "" : `${place}: `}${kind}: ${message}`;
  if (sourceLine === undefined) return heading;
  const indent = sourceLine.slice(0, column - 1).replace(/[^\t]/g, " ");
  return `${heading}\n  ${sourceLine}\n  ${indent}^`;
}

/** The source does not compile. */
export class BuildError extends Error {
  override name = "BuildError";
  /** @internal The files that the compiler looked for, with the hash of what it found. */
  sources: Record<string, string | null> = {};

  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, "error")).join("\n"));
  }
}
