// Tells what a file is by its content, and reads it all before anything is changed for it.

import {
  Firmware,
  type FirmwareMap,
  type Gpx,
  type GpxPoint,
  NmeaReader,
  readGpx,
  routeOf,
  VirtualClock,
} from "../../host/browser/index.js";
import { parseMap } from "../../host/formats/firmware-map.js";
import { MAGIC } from "../../host/formats/recording/format.js";
import { readRecording } from "../../host/formats/recording/reader.js";
import { archiveKind, describeForeign } from "../../host/formats/text/foreign.js";
import { type Capture, readCapture } from "./capture.js";
import { reasonOf } from "./messages.js";

const LARGEST_FILE_MIB = 64;
const HEAD_BYTES = 4096;
const TOO_LARGE = `it is larger than the ${LARGEST_FILE_MIB} MiB that this page takes`;
const KNOWN_FILES = "firmware, a board file, a recording, a capture, GPX or NMEA";
/** JPEG, PNG, GIF, WebP, HEIC and its relatives, and PDF. */
const PICTURE = /^(?:\xff\xd8\xff|\x89PNG|GIF8|RIFF.{4}WEBP|.{4}ftyp|%PDF)/s;
/** An object, perhaps after comments, that has a version as board files and maps do. */
const VERSIONED_JSON = /^(?:\/[/*].*?)?\{.*"version"\s*:/s;

export type Contents =
  | { kind: "firmware"; wasm: Uint8Array }
  | { kind: "places"; waypoints: GpxPoint[]; route: GpxPoint[] | null }
  | { kind: "map"; map: FirmwareMap }
  | { kind: "board"; bytes: Uint8Array; leftOut: string[] }
  | { kind: "recording"; bytes: Uint8Array }
  | { kind: "capture"; bytes: Uint8Array; capture: Capture };

/** A way with no waypoints of its own gets one at each end. */
function places(name: string, waypoints: GpxPoint[], way: GpxPoint[]): Contents {
  const ends = way.length > 1 ? { start: way[0], end: way.at(-1) } : { point: way[0] };
  const stem = name.replace(/\.\w+$/, "");
  const made = Object.entries(ends).flatMap(([end, point]) =>
    point ? [{ ...point, name: point.name ?? `${stem} ${end}` }] : [],
  );
  if (waypoints.length + made.length === 0)
    throw new Error("it has no waypoints, routes or track points");
  const route = way.length > 1 ? way : null;
  return { kind: "places", waypoints: waypoints.length > 0 ? waypoints : made, route };
}

function fromGpx(name: string, gpx: Gpx): Contents {
  const named = gpx.routes.flatMap(({ points }) => points).filter((point) => point.name !== null);
  const waypoints = gpx.waypoints.length > 0 ? gpx.waypoints : named;
  return places(name, waypoints, routeOf({ ...gpx, waypoints: [] }));
}

function fromNmea(name: string, bytes: Uint8Array): Contents {
  const reader = new NmeaReader();
  // PowerShell saves a program's output as UTF-16.
  const isWide = /^(?:255,254|254,255)$/.test(bytes.subarray(0, 2).join());
  const ascii = isWide ? bytes.filter((byte) => byte !== 0) : bytes;
  const way = [...reader.push(ascii), ...reader.end()].flatMap(
    ({ latitude, longitude, altitudeM, utcMs }) =>
      latitude === null || longitude === null
        ? []
        : [{ latitude, longitude, elevationM: altitudeM, utcMs, name: null }],
  );
  if (way.length === 0) throw new Error("it is an NMEA log with no valid fix");
  return places(name, [], way);
}

function fromCapture(bytes: Uint8Array): Contents {
  let capture;
  try {
    capture = readCapture(bytes);
  } catch (cause) {
    // The rest of the reason lists every form that a capture can have.
    const [reason] = reasonOf(cause).split("; expected ");
    throw new Error(`it is not ${KNOWN_FILES}. As a capture, ${reason}`, { cause });
  }
  if (capture.sampleCount === 0) throw new Error("it is a capture with no samples in it");
  return { kind: "capture", bytes, capture };
}

async function fromJson(name: string, bytes: Uint8Array, head: string): Promise<Contents> {
  if (/"(?:sources|mappings)"\s*:/.test(head))
    return { kind: "map", map: parseMap(new TextDecoder().decode(bytes)) };
  const { openBoardFile } = await import("./bench/boards/board-file.js");
  const { stillMotion } = await import("../../host/sim/motion/still.js");
  const { leftOut } = await openBoardFile({ name, bytes }, new VirtualClock(), stillMotion());
  return { kind: "board", bytes, leftOut };
}

async function fromRecording(bytes: Uint8Array): Promise<Contents> {
  // Its first block tells whether it can be played at all.
  const blocks = readRecording(bytes);
  const first = await blocks.next();
  await blocks.return(undefined);
  if (first.done) throw new Error("it is a recording that was cut off before the run began");
  return { kind: "recording", bytes };
}

async function gunzip(packed: Uint8Array): Promise<Uint8Array> {
  let sizeBytes = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, output) {
      sizeBytes += piece.length;
      if (sizeBytes > LARGEST_FILE_MIB * 2 ** 20) throw new Error(TOO_LARGE);
      output.enqueue(piece);
    },
  });
  const stream = new Blob([packed.slice()]).stream().pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream.pipeThrough(limit)).arrayBuffer().catch((cause) => {
    const isTooLarge = sizeBytes > LARGEST_FILE_MIB * 2 ** 20;
    throw new Error(isTooLarge ? `unpacked, ${TOO_LARGE}` : "it is a damaged gzip file", { cause });
  });
  return new Uint8Array(buffer);
}

/** Throws an error whose message goes on from "the file cannot be used:". */
export async function readFile(file: File): Promise<Contents> {
  if (file.size > LARGEST_FILE_MIB * 2 ** 20) throw new Error(TOO_LARGE);
  const buffer = await file.arrayBuffer().catch((cause) => {
    throw new Error("it is a folder, or has gone", { cause });
  });
  const bytes = new Uint8Array(buffer);
  if (archiveKind(bytes) !== "gzip") return identify(file.name, bytes);
  return identify(file.name.replace(/\.gz$/i, ""), await gunzip(bytes));
}

async function identify(name: string, bytes: Uint8Array): Promise<Contents> {
  if (bytes.length === 0) throw new Error("it is empty");
  const foreign = describeForeign(bytes);
  if (foreign !== null) throw new Error(`it is ${foreign}`);
  const head = String.fromCharCode(...bytes.subarray(0, HEAD_BYTES));
  if (head.startsWith("\0asm")) return fromWasm(bytes);
  if (head.startsWith(MAGIC)) return fromRecording(bytes);
  if (PICTURE.test(head)) throw new Error(`it is a picture or a document, and not ${KNOWN_FILES}`);
  // Without its zeros and its mark, UTF-16 reads as ASCII. A capture's "<" is followed by a byte.
  const text = head.replaceAll("\0", "").replace(/^[\x80-\xff\s]*/, "");
  if (/^<(?![\da-f]{2}(?:[\s,]|[\da-f]{2}))[?!a-z]/i.test(text))
    return fromGpx(name, readGpx(bytes));
  if (/\$[A-Z]{2}(?:RMC|GGA|GLL|GSV|GSA),/.test(text)) return fromNmea(name, bytes);
  if (VERSIONED_JSON.test(text) || /\.(?:jsonc?|map)$/i.test(name))
    return fromJson(name, bytes, text);

  // The content is none of these, so the name says whose complaint will help most.
  try {
    return fromCapture(bytes);
  } catch (error) {
    if (/\.gpx$/i.test(name)) return fromGpx(name, readGpx(bytes));
    if (/\.wasm$/i.test(name)) return fromWasm(bytes);
    if (/\.(?:nmea|nma)$/i.test(name)) return fromNmea(name, bytes);
    if (/\.ts$/i.test(name))
      throw new Error(`it is source: run it with \`tickwork web ${name}\`, or drop its .wasm`, {
        cause: error,
      });
    throw error;
  }
}

function fromWasm(wasm: Uint8Array): Contents {
  // Making one checks the module, and does not start it.
  new Firmware(wasm).stop();
  return { kind: "firmware", wasm };
}
