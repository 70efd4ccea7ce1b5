// The files that `run` gives the tracker, and the tracks that it gets back.

import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf } from "../../../host/errors.js";
import { MOST_GPX_BYTES, MOST_ITEMS, requireGpxSize } from "../../../host/formats/gpx/limits.js";
import { FixLog } from "../../../host/gps/log.js";
import {
  type Gpx,
  type GpxPoint,
  listStoredFiles,
  readGpx,
  readStoredFile,
  routeOf,
  Status,
  type Storage,
  TickworkError,
} from "../../../host/index.js";
import { gatherGpx, openTrack, streamNmea } from "./track-input.js";
import { note, warn } from "../io/console.js";
import { about, inputName, readChunks, writeWhole } from "../io/files.js";

/** A dot starts the name of a system's own file, such as a Mac's `._peaks.gpx`. */
const GPX_NAME = /^[^.].*\.gpx$/i;
/** In any encoding. A file without it is left unread: it is a track, perhaps one that awaits repair. */
const PLACE_TAG = /[<:]\0?(w\0?p\0?t|r\0?t\0?e\0?p\0?t)/;

/** An NMEA log reads as one track. */
function readPlaces(path: string): Promise<Gpx> {
  return about(path, async () => {
    const source = readChunks(path);
    try {
      const input = await openTrack(source);
      if (input.format === "gpx") return readGpx(await gatherGpx(input));
      const [points, waypoints]: [GpxPoint[], GpxPoint[]] = [[], []];
      const keepIn = (list: GpxPoint[]) => (point: GpxPoint) => {
        if (list.push(point) > MOST_ITEMS)
          throw new TickworkError(Status.TooLarge, `a route can have at most ${MOST_ITEMS} points`);
      };
      await streamNmea(input, new FixLog(keepIn(points)), { onWaypoint: keepIn(waypoints) });
      return { waypoints, routes: [], tracks: [{ name: null, segments: [points] }] };
    } finally {
      await source.return(undefined);
    }
  });
}

/** Its waypoints or, if it has none, its routes' points. */
function waypointsOf({ waypoints, routes }: Gpx): GpxPoint[] {
  return waypoints.length > 0 ? waypoints : routes.flatMap(({ points }) => points);
}

export async function readRoute(path: string): Promise<Record<"route" | "waypoints", GpxPoint[]>> {
  const gpx = await readPlaces(path);
  const route = routeOf(gpx);
  if (route.length === 0) throw new Error(`${inputName(path)}: it has no point to walk to`);
  return { route, waypoints: waypointsOf(gpx) };
}

export async function readWaypoints(path: string): Promise<GpxPoint[]> {
  const waypoints = waypointsOf(await readPlaces(path));
  if (waypoints.length === 0) throw new Error(`${inputName(path)}: it has no waypoint or route`);
  return waypoints;
}

async function gpxNames(card: Storage): Promise<string[]> {
  return (await listStoredFiles(card)).filter((name) => GPX_NAME.test(name));
}

/** As on the handheld, one bad file does not stop the rest. */
export async function waypointsOnCard(card: Storage): Promise<GpxPoint[]> {
  const lists = [];
  for (const name of await gpxNames(card)) {
    try {
      const bytes = await card.read(name, 0, MOST_GPX_BYTES + 1);
      requireGpxSize(bytes.length);
      if (PLACE_TAG.test(new TextDecoder("latin1").decode(bytes)))
        lists.push(waypointsOf(readGpx(bytes)));
    } catch (error) {
      warn(`${JSON.stringify(name)} on the card gives no waypoints: ${messageOf(error)}`);
    }
  }
  return lists.flat();
}

/** A card in memory ends with the run, and its tracks should not. */
export async function rescueTracks(card: Storage): Promise<void> {
  let folder;
  for (const name of await gpxNames(card)) {
    folder ??= mkdtempSync(join(tmpdir(), "tickwork-tracks-"));
    writeWhole(join(folder, name), await readStoredFile(card, name));
    note(`With no --storage, the track was saved as ${join(folder, name)}`);
  }
}
