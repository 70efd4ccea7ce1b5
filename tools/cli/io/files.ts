import {
  closeSync,
  createReadStream,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { addAbortSignal, pipeline, Readable } from "node:stream";
import { getSystemErrorMap } from "node:util";
import { createGunzip } from "node:zlib";
import { messageOf, TickworkError } from "../../../host/errors.js";
import { mebibytes, MOST_UNREAD_BYTES } from "../../../host/formats/text/sizes.js";
import { UsageError } from "../usage.js";
import { interrupt, interruption } from "./console.js";

export function inputName(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** Gives the system's reason in plain words. */
export function fileError(action: string, path: string, cause: unknown): Error {
  const { code, errno, syscall } = cause as NodeJS.ErrnoException;
  if (code === "EISDIR") return new Error(`cannot ${action} ${path}: it is a folder`, { cause });
  const reason = (syscall && getSystemErrorMap().get(errno ?? 0)?.[1]) ?? messageOf(cause);
  return new Error(`cannot ${action} ${path}: ${reason}`, { cause });
}

function guarded<T>(action: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw fileError(action, path, cause);
  }
}

/** Puts the file's name before what a reader has to say about it. */
export async function about<T>(path: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof TickworkError) || error.name !== "TickworkError") throw error;
    throw new TickworkError(error.status, `${inputName(path)}: ${error.message}`, { cause: error });
  }
}

/** Gzip itself reaches about 1030, on a run of one byte. Real logs stay far below this. */
const MOST_EXPANSION = 500;
const GZIP_MARK = Buffer.of(0x1f, 0x8b, 8);

async function* unzipped(chunks: AsyncIterableIterator<Buffer>): AsyncGenerator<Buffer> {
  let head = Buffer.alloc(0);
  // A pipe may bring the mark in pieces.
  while (head.length < GZIP_MARK.length && head.equals(GZIP_MARK.subarray(0, head.length))) {
    const next = await chunks.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  const all = (async function* () {
    if (head.length > 0) yield head;
    yield* chunks;
  })();
  if (!GZIP_MARK.equals(head.subarray(0, GZIP_MARK.length))) return yield* all;
  const gunzip = createGunzip();
  let byteCount = 0;
  for await (const chunk of pipeline(Readable.from(all), gunzip, () => undefined)) {
    byteCount += (chunk as Buffer).length;
    if (byteCount > Math.max(MOST_UNREAD_BYTES, MOST_EXPANSION * gunzip.bytesWritten))
      throw new Error(`it expands more than the limit of ${MOST_EXPANSION} times: unpack it first`);
    yield chunk as Buffer;
  }
}

/** Each read is a trip to another thread and back. */
const READ_BYTES = 256 * 1024;

/** A file or standard input, unzipped if need be. It ends early if the command is interrupted. */
export async function* readChunks(path: string, mostBytes = Infinity): AsyncGenerator<Buffer> {
  const stream = addAbortSignal(
    interruption,
    path === "-" ? process.stdin : createReadStream(path, { highWaterMark: READ_BYTES }),
  );
  try {
    let byteCount = 0;
    const chunks = stream[Symbol.asyncIterator]() as AsyncIterableIterator<Buffer>;
    for await (const chunk of unzipped(chunks)) {
      if ((byteCount += chunk.length) > mostBytes)
        throw new Error(`it is larger than the limit of ${mebibytes(mostBytes)}`);
      yield chunk;
    }
  } catch (cause) {
    if (!interruption.aborted) throw fileError("read", inputName(path), cause);
  } finally {
    stream.destroy();
  }
}

export async function readWhole(path: string, mostBytes: number): Promise<Buffer> {
  const chunks = [];
  for await (const chunk of readChunks(path, mostBytes)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** An existing file is replaced only once the new one is complete. */
export function writeWhole(path: string, contents: Uint8Array | string): void {
  guarded("write", path, () => {
    if (statSync(path, { throwIfNoEntry: false })?.isFile() !== true)
      return writeFileSync(path, contents);
    const draft = `${path}.${process.pid}.tmp`;
    try {
      writeFileSync(draft, contents);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

/** Refuses to write over a file that the same command reads or writes under another option. */
export function requireDistinct(...paths: (string | undefined)[]): void {
  const seen = new Set<string>();
  for (const path of paths) {
    if (path === undefined) continue;
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isFile() === false) continue;
    const key = stats ? `${stats.dev}:${stats.ino}` : path;
    if (seen.has(key)) throw new UsageError(`${path} is named twice, and would be overwritten`);
    seen.add(key);
  }
}

const TEXT_BUFFER_CHARACTERS = 32_768;
const TEXT_FLUSH_MS = 100;

/** A file written as a command runs. What it has been given survives a crash, but for a moment's worth. */
export class FileSink {
  private readonly descriptor: number;
  private text = "";
  private timer: NodeJS.Timeout | undefined;
  private failure: unknown;

  constructor(private readonly path: string) {
    this.descriptor = guarded("write", path, () => openSync(path, "w"));
  }

  readonly writeBytes = (bytes: Uint8Array | string): void => {
    guarded("write", this.path, () => writeFileSync(this.descriptor, bytes));
  };

  /** Never throws into a bus callback. A failure ends the command, and `close` reports it. */
  readonly writeText = (text: string): void => {
    this.text += text;
    if (this.text.length >= TEXT_BUFFER_CHARACTERS) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), TEXT_FLUSH_MS);
  };

  close(): void {
    this.flush();
    closeSync(this.descriptor);
    if (this.failure !== undefined) throw this.failure as Error;
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      if (this.failure === undefined) this.writeBytes(this.text);
    } catch (error) {
      this.failure = error;
      interrupt();
    }
    this.text = "";
  }
}
