import { renameSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Recorder } from "../../../host/index.js";
import { flightRecorder } from "../../../host/node/index.js";
import { warn } from "./console.js";
import { fileError, FileSink } from "./files.js";

/** A disk that hangs must not keep firmware from being restarted. */
const LONGEST_WAIT_MS = 10_000;

export interface RecordingFile {
  record: Recorder;
  /** For after the firmware has ended. */
  close(): Promise<void> | void;
}

export function openRecording(
  path: string | undefined,
  keepUs: number | undefined,
): RecordingFile | undefined {
  if (path === undefined) return undefined;
  if (keepUs === undefined) {
    const file = new FileSink(path);
    return { record: file.writeBytes, close: () => file.close() };
  }
  const recorder = flightRecorder(path, { keepUs, onWarning: warn });
  let hasEnded = false;
  const record: Recorder = (bytes, mark) => {
    hasEnded ||= mark?.isLast === true;
    recorder(bytes, mark);
  };
  record.checkpointEveryUs = recorder.checkpointEveryUs;
  // Firmware that was refused has recorded nothing, and never ends its recording.
  const close = () =>
    Promise.race([recorder.finished, sleep(LONGEST_WAIT_MS, undefined, { ref: false })]);
  return { record, close: () => (hasEnded ? close() : undefined) };
}

/** The next run would otherwise write over the evidence. A failing disk must not prevent that run. */
export function keepFailedRecording(path: string): void {
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) renameSync(path, `${path}.failed`);
  } catch (error) {
    warn(fileError("keep", path, error).message);
  }
}
