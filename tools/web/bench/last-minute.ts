// Keeps the end of a run's recording in memory.

import type { Recorder, RecordingMark } from "../../../host/browser/index.js";

const KEEP_US = 60e6;
const CHECKPOINT_PERIOD_US = 15e6;
/** Firmware that calls its host without pause would fill the memory in a minute. */
const LARGEST_BYTES = 48 * 2 ** 20;

/** A replay can begin with any of these. */
interface Stretch {
  startUs: number;
  pieces: Uint8Array[];
  sizeBytes: number;
}

export class LastMinute {
  readonly record: Recorder = Object.assign(
    (bytes: Uint8Array, mark?: RecordingMark) => this.take(bytes, mark?.startUs),
    { checkpointEveryUs: CHECKPOINT_PERIOD_US },
  );
  /** The firmware and its map. */
  private readonly head: Uint8Array[] = [];
  private readonly stretches: Stretch[] = [];

  /** As `tickwork replay` takes it. */
  async bytes(): Promise<Uint8Array> {
    const pieces = [...this.head, ...this.stretches.flatMap(({ pieces }) => pieces)];
    return new Uint8Array(await new Blob(pieces as BlobPart[]).arrayBuffer());
  }

  private take(bytes: Uint8Array, startUs: number | undefined): void {
    const { stretches } = this;
    if (startUs !== undefined) {
      while ((stretches[1]?.startUs ?? Infinity) <= startUs - KEEP_US || this.isTooLarge)
        stretches.shift();
      stretches.push({ startUs, pieces: [], sizeBytes: 0 });
    }
    const last = stretches.at(-1);
    (last?.pieces ?? this.head).push(bytes);
    if (last) last.sizeBytes += bytes.length;
  }

  private get isTooLarge(): boolean {
    return this.stretches.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0) > LARGEST_BYTES;
  }
}
