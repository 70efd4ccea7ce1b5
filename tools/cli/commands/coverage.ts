import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type FileCoverage,
  formatLcov,
  linesRun,
  readCoverage,
} from "../../build/coverage/report.js";
import { COVERAGE_VARIABLE, type CoverageSettings } from "../../build/coverage/settings.js";
import { inPackage } from "../../build/paths.js";
import { note, output } from "../io/console.js";
import { fileError } from "../io/files.js";
import { UsageError } from "../usage.js";
import { formatTable } from "../view/table.js";

export interface CoverageOptions {
  source?: string[];
  output: string;
}

const MOST_RANGES_SHOWN = 6;

function sourceFolder(path: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(path);
  throw new UsageError(`there is no folder ${path}: name the firmware's source with --source`);
}

/** Resolves to whether it succeeded. */
async function runCounting([file = "", ...words]: string[], settings: CoverageSettings) {
  const counter = pathToFileURL(inPackage("dist/tools/build/coverage/counter.js")).href;
  const env = {
    ...process.env,
    [COVERAGE_VARIABLE]: JSON.stringify(settings),
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} --import=${counter}`,
  };
  // On Windows, npm and its like are scripts for the shell.
  const child = spawn(file, words, { env, stdio: "inherit", shell: process.platform === "win32" });
  // Ctrl-C reaches the child too. What has run by then is still reported.
  process.on("SIGINT", () => undefined);
  try {
    return (await once(child, "exit"))[0] === 0;
  } catch (cause) {
    throw fileError("run", file, cause);
  }
}

/** Such as `4-7, 12`. */
function linesNotRun({ lines }: FileCoverage): string {
  const ranges: string[] = [];
  let first: number | undefined;
  lines.forEach(([line, count], index) => {
    if (count > 0) return;
    first ??= line;
    if (lines[index + 1]?.[1] === 0) return;
    ranges.push(first === line ? `${line}` : `${first}-${line}`);
    first = undefined;
  });
  const shown = ranges.slice(0, MOST_RANGES_SHOWN).join(", ");
  return ranges.length > MOST_RANGES_SHOWN ? `${shown}, ...` : shown;
}

function describeCoverage(files: FileCoverage[]): string {
  const all = { path: "all", lines: files.flatMap(({ lines }) => lines) };
  const rows = [...files, all].map((file) => {
    const [total, run] = [file.lines.length, linesRun(file)];
    // Rounded down, so that 100 means every line.
    const percent = Math.floor((100 * run) / total);
    return [file.path, total, run, percent, file === all ? "" : linesNotRun(file)];
  });
  return formatTable(["file", "lines", "run", "%", "not run"], rows);
}

export async function coverage(words: string[], options: CoverageOptions): Promise<void> {
  const sources = (options.source ?? ["assembly"]).map(sourceFolder);
  const settings = { sources, countsFolder: mkdtempSync(join(tmpdir(), "tickwork-coverage-")) };
  let files, hasPassed;
  try {
    hasPassed = await runCounting(words, settings);
    files = readCoverage(settings);
  } finally {
    rmSync(settings.countsFolder, { recursive: true, force: true });
  }
  const failure = hasPassed ? undefined : new Error(`${words.join(" ")} has failed`);
  if (!files.some((file) => linesRun(file) > 0)) {
    const cure = 'the tests must build it, with build() or as specs with "tickwork/spec"';
    throw failure ?? new Error(`no line of the source was run: ${cure}`);
  }
  output.line(describeCoverage(files));
  try {
    mkdirSync(dirname(options.output), { recursive: true });
    writeFileSync(options.output, formatLcov(files));
  } catch (cause) {
    throw fileError("write", options.output, cause);
  }
  note(`wrote ${options.output}`);
  if (failure) throw failure;
}
