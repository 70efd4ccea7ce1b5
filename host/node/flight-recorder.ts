// Keeps the end of a recording in a file. Nothing that the disk does holds the firmware up.

import { type FileHandle, open, realpath, rename, rm, stat } from "node:fs/promises";
import { invalid } from "../checks.js";
import { messageOf } from "../errors.js";
import type { Recorder, RecordingMark } from "../formats/recording/format.js";

/** How much a `flightRecorder` keeps. */
export interface FlightRecorderOptions {
  /** The file holds at least so much of the end of the run, and at most a quarter more. */
  keepUs: number;
  /** Hears when the file cannot be written, and when it can be again. */
  onWarning?: (message: string) => void;
}

/** A recorder that keeps only the end of a run, from `flightRecorder`. */
export interface FlightRecorder extends Recorder {
  /** Resolves when the run has ended, and all that can be written has been. */
  finished: Promise<void>;
}

const CHECKPOINTS_KEPT = 4;
/** What a kill can lose. */
const WRITE_PERIOD_MS = 50;
const RETRY_PERIOD_MS = 1000;
const COPY_BYTES = 1 << 20;
/** Of pieces that wait for a slow or failed disk. */
const LARGEST_BACKLOG_BYTES = 64 << 20;

interface Piece extends RecordingMark {
  bytes: Uint8Array;
}

/** A file in which a replay can begin at each of `starts`. */
class Tape {
  sizeBytes = 0;
  starts: { startUs: number; offset: number }[] = [];

  constructor(readonly file: FileHandle) {}

  async append(pieces: Piece[]): Promise<void> {
    for (const { bytes, startUs } of pieces) {
      if (startUs !== undefined) this.starts.push({ startUs, offset: this.sizeBytes });
      this.sizeBytes += bytes.length;
    }
    if (pieces.length > 0)
      await this.file.writeFile(Buffer.concat(pieces.map(({ bytes }) => bytes)));
  }
}

class Keeper {
  readonly finished: Promise<void>;
  private readonly head: Piece[] = [];
  private backlog: Piece[] = [];
  /** Whether the backlog follows on from the end of the tape. */
  private follows = false;
  private tape: Tape | undefined;
  private latestStartUs: number | undefined;
  private hasEnded = false;
  private hasFailed = false;
  private wake: (() => void) | undefined;

  constructor(
    private readonly path: string,
    private readonly options: FlightRecorderOptions,
  ) {
    this.finished = this.keepWriting();
  }

  take(bytes: Uint8Array, { startUs, isLast = false }: RecordingMark = {}): void {
    this.latestStartUs = startUs ?? this.latestStartUs;
    (this.latestStartUs === undefined ? this.head : this.backlog).push({ bytes, startUs });
    if (startUs !== undefined) this.trimBacklog();
    this.hasEnded ||= isLast;
    if (isLast) this.wake?.();
  }

  private readonly isOldEnough = ({ startUs = Infinity }: RecordingMark) =>
    startUs <= (this.latestStartUs ?? -Infinity) - this.options.keepUs;

  /** In virtual time, most of a run is out of date before the disk's turn comes. */
  private trimBacklog(): void {
    const isTooLarge =
      this.backlog.reduce((sum, { bytes }) => sum + bytes.length, 0) > LARGEST_BACKLOG_BYTES;
    const first =
      isTooLarge && this.hasFailed
        ? this.backlog.length - 1
        : this.backlog.findLastIndex(this.isOldEnough);
    if (first <= 0) return;
    this.backlog = this.backlog.slice(first);
    this.follows = false;
  }

  private async keepWriting(): Promise<void> {
    for (let isLast = false; !isLast;) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        if (this.hasEnded) resolve();
        else setTimeout(resolve, this.hasFailed ? RETRY_PERIOD_MS : WRITE_PERIOD_MS).unref();
      });
      isLast = this.hasEnded;
      await this.write().catch((error: unknown) => this.fail(error));
    }
    await this.tape?.file.close().catch((error: unknown) => this.fail(error));
  }

  private fail(error: unknown): void {
    this.follows = false;
    if (this.hasFailed) return;
    this.hasFailed = true;
    this.options.onWarning?.(
      `cannot write ${this.path} (${messageOf(error)}): the firmware goes on, and so will the recording when it can`,
    );
  }

  private async write(): Promise<void> {
    const { tape } = this;
    if (tape && this.follows) {
      await tape.append(this.backlog.splice(0));
      const first = tape.starts.findLastIndex(this.isOldEnough);
      if (first > 0) await this.replace((fresh) => this.copy(tape, first, fresh));
      return;
    }
    const first = this.backlog.findIndex(({ startUs }) => startUs !== undefined);
    if (first < 0) return;
    const pieces = this.backlog.splice(0).slice(first);
    this.follows = true;
    try {
      await this.replace((fresh) => fresh.append(pieces));
    } catch (error) {
      if (this.follows) this.backlog = pieces.concat(this.backlog);
      throw error;
    }
    if (this.hasFailed) this.options.onWarning?.(`${this.path} is being written again`);
    this.hasFailed = false;
  }

  /** The old file stays up to date meanwhile, since a long copy takes seconds. */
  private async copy(old: Tape, first: number, fresh: Tape): Promise<void> {
    const buffer = Buffer.allocUnsafe(COPY_BYTES);
    const start = old.starts[first]?.offset ?? 0;
    const shift = fresh.sizeBytes - start;
    for (let at = start; at < old.sizeBytes;) {
      const { bytesRead } = await old.file.read(buffer, 0, COPY_BYTES, at);
      if (bytesRead === 0) throw new Error("something else has shortened it");
      await fresh.append([{ bytes: buffer.subarray(0, bytesRead) }]);
      at += bytesRead;
      if (this.follows && at < old.sizeBytes) await old.append(this.backlog.splice(0));
    }
    fresh.starts = old.starts
      .slice(first)
      .map(({ startUs, offset }) => ({ startUs, offset: offset + shift }));
  }

  /** By renaming, so that the path holds a whole recording at every moment. */
  private async replace(fill: (fresh: Tape) => Promise<void>): Promise<void> {
    const path = await realpath(this.path).catch(() => this.path);
    if ((await stat(path).catch(() => undefined))?.isFile() === false)
      throw new Error("it is not an ordinary file");
    const partPath = `${path}.part`;
    const fresh = new Tape(await open(partPath, "w+"));
    try {
      await fresh.append(this.head);
      await fill(fresh);
      await rename(partPath, path);
    } catch (error) {
      await Promise.allSettled([fresh.file.close(), rm(partPath)]);
      throw error;
    }
    await this.tape?.file.close().catch(() => undefined);
    this.tape = fresh;
  }
}

/**
 * Keeps the end of one run in a file, for `replay`. Give it as the `record` option of a `Firmware`,
 * `openBno08x` or `openSensors`.
 */
export function flightRecorder(path: string, options: FlightRecorderOptions): FlightRecorder {
  if (!(options?.keepUs > 0)) throw invalid("a flight recorder's keepUs must be above 0");
  const keeper = new Keeper(path, options);
  const record: Recorder = (bytes, mark) => keeper.take(bytes, mark);
  return Object.assign(record, {
    checkpointEveryUs: options.keepUs / CHECKPOINTS_KEPT,
    finished: keeper.finished,
  });
}
