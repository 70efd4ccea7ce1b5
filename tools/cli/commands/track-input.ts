// Tells GPX from NMEA by a file's first bytes, and reads either.

import { TickworkError } from "../../../host/errors.js";
import { refuseOtherFormats } from "../../../host/formats/gpx/decode.js";
import { requireGpxSize } from "../../../host/formats/gpx/limits.js";
import { detectEncoding, Utf8Transcoder } from "../../../host/formats/text/encoding.js";
import { mebibytes, MOST_UNREAD_BYTES } from "../../../host/formats/text/sizes.js";
import { Status } from "../../../host/generated/base.js";
import type { FixLog } from "../../../host/gps/log.js";
import {
  type NmeaCounts,
  type NmeaFix,
  type NmeaOptions,
  NmeaReader,
} from "../../../host/gps/nmea.js";
import { output } from "../io/console.js";

/** A file that shows neither format within this much is refused, however long it is. */
const MOST_HEAD_BYTES = 2 ** 20;
const SENTENCE = /\$[A-Z][A-Z0-9]{3,9},[^$\r\n]{0,200}\*[0-9A-Fa-f]{2}/;
const XML = /<\?xml\s|<(?:[\w.-]{1,40}:)?gpx[\s>/]/;

export interface TrackInput {
  format: "gpx" | "nmea";
  isUtf16: boolean;
  /** An NMEA log in which no sentence has a checksum. */
  isUnchecked?: boolean;
  /** From the first byte. */
  chunks: AsyncIterable<Uint8Array>;
}

function refuse(message: string): never {
  throw new TickworkError(Status.InvalidArgument, message);
}

function recognise(head: Buffer, isAll: boolean): Omit<TrackInput, "chunks"> | null {
  const plain = head.toString("latin1");
  // A receiver's binary messages can look like UTF-16, but then its sentences would not show.
  const encoding = SENTENCE.test(plain) ? "utf-8" : (detectEncoding(head) ?? "utf-8");
  const text = new TextDecoder(encoding).decode(head);
  const isUtf16 = encoding !== "utf-8";
  const sentenceAt = text.search(SENTENCE);
  if (XML.test(sentenceAt < 0 ? text : text.slice(0, sentenceAt)))
    return { format: "gpx", isUtf16 };
  if (sentenceAt >= 0) return { format: "nmea", isUtf16 };
  if (!isAll) return null;
  if (/^\s*</.test(text)) return { format: "gpx", isUtf16 };
  const isCut = head.length >= MOST_HEAD_BYTES;
  const extent = isCut ? `, as far as the limit of ${mebibytes(MOST_HEAD_BYTES)}` : "";
  if (/^[\s\0]*$/.test(text)) refuse(`the file is empty, or blank${extent}`);
  if (/\$[A-Z]{5}(,[^,$\r\n]{0,40}){5}/.test(text))
    return { format: "nmea", isUtf16, isUnchecked: true };
  if (/^\$[A-Z]{5},/m.test(text)) refuse("no NMEA sentence is whole");
  if (/^\$g[a-z]{4},/m.test(text)) refuse("the sentences are in lower case, and NMEA has capitals");
  if (/^"?\$G[A-Z]{4}"?[;\t]|^"\$G[A-Z]{4}",/m.test(text))
    refuse("an NMEA sentence has commas between its fields, and no quotes: use the original log");
  return refuse(`this is neither GPX nor an NMEA log${extent}`);
}

export async function openTrack(source: AsyncGenerator<Buffer>): Promise<TrackInput> {
  const read: Buffer[] = [];
  let byteCount = 0;
  // Looking again only when the head has doubled keeps the time linear, however it trickles in.
  let nextLookBytes = 0;
  for (;;) {
    const next = await source.next();
    if (!next.done) {
      read.push(next.value);
      byteCount += next.value.length;
    }
    const isAll = next.done === true || byteCount >= MOST_HEAD_BYTES;
    if (!isAll && byteCount < nextLookBytes) continue;
    nextLookBytes = 2 * byteCount;
    const head = Buffer.concat(read);
    refuseOtherFormats(head);
    const found = recognise(head, isAll);
    if (found) return { ...found, chunks: resumed(head, source) };
  }
}

async function* resumed(head: Buffer, rest: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  yield head;
  yield* rest;
}

export async function gatherGpx({ chunks }: TrackInput): Promise<Uint8Array> {
  const read = [];
  let byteCount = 0;
  for await (const chunk of chunks) {
    requireGpxSize((byteCount += chunk.length));
    read.push(chunk);
  }
  return Buffer.concat(read);
}

/**
 * Keeps nothing, and keeps pace with the reader of the output. If it has to give up, `onEnd` still
 * hears of what came before.
 */
export async function streamNmea(
  { chunks, isUtf16, isUnchecked }: TrackInput,
  log: FixLog,
  {
    onWaypoint,
    onEnd,
  }: Pick<NmeaOptions, "onWaypoint"> & { onEnd?: (counts: NmeaCounts) => void } = {},
): Promise<void> {
  const reader = new NmeaReader({
    needsChecksum: !isUnchecked,
    onWaypoint: (waypoint) => (log.waypoints++, onWaypoint?.(waypoint)),
  });
  const onFix = (fix: NmeaFix) => log.add(fix);
  const push = (bytes: Uint8Array) => reader.push(bytes).forEach(onFix);
  const sink = isUtf16 ? new Utf8Transcoder(push) : { push, end: () => undefined };
  let unreadBytes = 0;
  for await (const chunk of chunks) {
    const { sentences } = reader.counts;
    sink.push(chunk);
    unreadBytes = reader.counts.sentences === sentences ? unreadBytes + chunk.length : 0;
    if (unreadBytes > MOST_UNREAD_BYTES) break;
    await output.drained();
  }
  sink.end();
  reader.end().forEach(onFix);
  log.end(reader.datedUtcMs);
  onEnd?.(reader.counts);
  if (unreadBytes <= MOST_UNREAD_BYTES) return;
  const message = `given up at the limit of ${mebibytes(MOST_UNREAD_BYTES)} without a good sentence`;
  throw new TickworkError(Status.TooLarge, message);
}
