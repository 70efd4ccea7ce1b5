// `run --watch`: builds and runs again whenever a source is saved.

import { unwatchFile, watchFile } from "node:fs";
import { resolve } from "node:path";
import { hashOfFile } from "../../build/cache.js";
import type { BuildOptions } from "../../build/index.js";
import { finishOnInterrupt, interruption, note } from "../io/console.js";
import { describeFailure } from "../view/failure.js";
import { UsageError } from "../usage.js";

/** Polling survives the ways in which editors replace files, and sees a file that is yet to be made. */
const POLL_PERIOD_MS = 100;

/** Aborts `changed` once a file that the last build looked for differs from what it found. */
function watchSources(
  sources: Record<string, string | null>,
  changed: AbortController,
): () => void {
  const checks = Object.entries(sources).map(([path, hash]) => {
    const check = () => void (hashOfFile(path) !== hash && changed.abort());
    watchFile(path, { interval: POLL_PERIOD_MS }, check);
    // It may have been saved during the build.
    check();
    return () => unwatchFile(path, check);
  });
  return () => checks.forEach((stop) => stop());
}

/** A build that fails, or a run that ends, waits for the next save. */
export async function runOnEachSave<Built>(
  entry: string,
  build: (onSources: BuildOptions["onSources"]) => Promise<Built>,
  run: (built: Built, changed: AbortSignal) => Promise<void>,
): Promise<void> {
  finishOnInterrupt();
  const report = (error: unknown) => {
    if (error instanceof UsageError) throw error;
    return void note(describeFailure(error));
  };
  while (!interruption.aborted) {
    const sources = { [resolve(entry)]: hashOfFile(entry) };
    const built = await build((read) => Object.assign(sources, read)).catch(report);
    const changed = new AbortController();
    const ending = AbortSignal.any([interruption, changed.signal]);
    const stopWatching = watchSources(sources, changed);
    try {
      if (built !== undefined) await run(built, changed.signal).catch(report);
      if (!ending.aborted) note("waiting for a change; Ctrl-C ends");
      if (!ending.aborted) await new Promise((wake) => ending.addEventListener("abort", wake));
    } finally {
      stopWatching();
    }
    if (!interruption.aborted) note(`${entry} has changed: building again`);
  }
}
