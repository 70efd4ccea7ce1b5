// How each code block of the manual is tested. docs/internals/development.md explains the marks.

const REASONS = ["hardware", "root", "browser", "interactive", "checkout", "tool"];
const MARKS = ["file", "status", "needs", "unrun", "test", "figure"];

export const isFirmware = ({ source }) => source.includes('"tickwork/assembly');

/** Undefined for a block that nothing would test. */
export function kindOf(block, before) {
  const { language, marks } = block;
  if (Object.keys(marks).some((mark) => !MARKS.includes(mark))) return undefined;
  if (marks.test) return "elsewhere";
  if (marks.unrun) {
    const isCheckable = language === "sh" || (language === "ts" && !isFirmware(block));
    return isCheckable && REASONS.includes(marks.unrun) ? "unrun" : undefined;
  }
  if (marks.file) return language === "diff" ? "edit" : "file";
  if (language === "ts") return isFirmware(block) ? "firmware" : "program";
  if (language === "sh" || language === "console") return "commands";
  if (language !== "text") return undefined;
  if (marks.figure) return "figure";
  const isOutput = block.followsBlock && ["firmware", "program"].includes(kindOf(before));
  return isOutput ? "output" : undefined;
}

/** A page's blocks, each with its kind, and with the output that the page shows for it. */
export function stepsOf({ blocks }) {
  const steps = blocks.map((block, at) => ({ ...block, kind: kindOf(block, blocks[at - 1]) }));
  return steps.map((step, at) => ({
    ...step,
    output: steps[at + 1]?.kind === "output" ? steps[at + 1].source : undefined,
  }));
}

/** A `console` block has a `$` before each command, and its output after it. */
export function commandsOf({ language, source }) {
  if (language === "sh") return [{ script: source }];
  return source
    .split(/^\$ /m)
    .slice(1)
    .map((part) => {
      const [, script, output] = /^((?:.*\\\n)*.*\n)([^]*)/.exec(part);
      return { script, output };
    });
}

/** In an output, `...` stands for any text in its line or, alone on a line, for any lines. */
export function outputPattern(output) {
  const escape = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const lines = output.split("\n").slice(0, -1);
  const patterns = lines.map((line) =>
    line === "..." ? "(?:.*\n)*" : `${line.split("...").map(escape).join(".*")} *\n`,
  );
  return new RegExp(`^${patterns.join("")}$`);
}
