import { readGpx } from "../../../host/formats/gpx/reader.js";
import type { Gpx, GpxPoint } from "../../../host/formats/gpx/types.js";
import { FixLog } from "../../../host/gps/log.js";
import type { NmeaCounts } from "../../../host/gps/nmea.js";
import { trackStatistics } from "../../../host/gps/statistics.js";
import { finishOnInterrupt, interruption, output, warn } from "../io/console.js";
import { about, inputName, readChunks } from "../io/files.js";
import { expectedBytes } from "../view/progress.js";
import { counted, type ListFormat } from "../view/table.js";
import { gatherGpx, openTrack, streamNmea, type TrackInput } from "./track-input.js";
import { formatStatistics, type PointGroup, startPointList } from "./track-output.js";

export interface TrackOptions {
  format: ListFormat;
}

const WAYPOINTS: PointGroup = { kind: "waypoint", number: null, groupName: null, segment: null };
/** Of a file. A live receiver's points never wait for a date. */
const MOST_UNDATED_POINTS = 100_000;

const REJECTIONS = {
  cutOff: "cut off",
  noChecksum: "with no checksum",
  badChecksum: "with a wrong checksum",
  badField: "with an impossible field",
};

function* groupsOf({ waypoints, routes, tracks }: Gpx): Generator<[PointGroup, GpxPoint[]]> {
  yield [WAYPOINTS, waypoints];
  for (const [index, { name, points }] of routes.entries())
    yield [{ kind: "route", number: index + 1, groupName: name, segment: null }, points];
  for (const [index, { name, segments }] of tracks.entries()) {
    for (const [segment, points] of segments.entries())
      yield [{ kind: "track", number: index + 1, groupName: name, segment: segment + 1 }, points];
  }
}

async function showGpx(input: TrackInput, format: ListFormat): Promise<void> {
  const gpx = readGpx(await gatherGpx(input));
  if (format === "table") return output.line(formatStatistics("GPX", trackStatistics(gpx)));
  if (format === "json")
    return output.line(JSON.stringify({ format: "gpx", ...trackStatistics(gpx) }));
  const print = startPointList(format);
  for (const [group, points] of groupsOf(gpx)) {
    for (const point of points) {
      if (interruption.aborted) return;
      print(group, point);
      if (output.isFull) await output.drained();
    }
  }
}

function describeRejections(counts: NmeaCounts): string {
  const reasons = (Object.keys(REJECTIONS) as (keyof typeof REJECTIONS)[])
    .filter((reason) => counts[reason] > 0)
    .map((reason) => `${counts[reason]} ${REJECTIONS[reason]}`);
  return `${counted(counts.rejected, "sentence")} left out: ${reasons.join(", ")}`;
}

function reportNmea(path: string, log: FixLog, counts: NmeaCounts, format: ListFormat): void {
  const statistics = log.statistics();
  if (format === "table") output.line(formatStatistics("NMEA 0183", statistics));
  if (format === "json") {
    const nmea = { voidFixes: log.voidFixes, unmeasuredFixes: log.unmeasuredFixes, ...counts };
    output.line(JSON.stringify({ format: "nmea", ...statistics, nmea }));
  }
  const complain = (message: string) => warn(`${inputName(path)}: ${message}`);
  if (counts.rejected > 0) complain(describeRejections(counts));
  if (counts.skippedEpochs > 0)
    complain(`${counted(counts.skippedEpochs, "epoch")} left out for lack of the main sentence`);
  if (log.unmeasuredFixes > 0)
    complain(
      `the receiver did not measure ${counted(log.unmeasuredFixes, "point")}, but gave dead-reckoned, typed-in or simulated positions`,
    );
  if (statistics.trackPoints + statistics.waypoints === 0) complain("the log has no valid fix");
}

function showNmea(path: string, input: TrackInput, format: ListFormat): Promise<void> {
  // A log may be a live receiver, which has no end but Ctrl-C.
  finishOnInterrupt();
  const print = format === "csv" || format === "jsonl" ? startPointList(format) : null;
  if (input.isUnchecked)
    warn(`${inputName(path)}: its sentences have no checksums, so damage may pass unnoticed`);
  const log = new FixLog(
    (point, segment) => print?.({ kind: "track", number: 1, groupName: null, segment }, point),
    print && expectedBytes(path) !== undefined ? MOST_UNDATED_POINTS : 0,
  );
  return streamNmea(input, log, {
    onWaypoint: (point) => print?.(WAYPOINTS, point),
    onEnd: (counts) => reportNmea(path, log, counts, format),
  });
}

export function track(path: string, { format }: TrackOptions): Promise<void> {
  return about(path, async () => {
    const source = readChunks(path);
    try {
      const input = await openTrack(source);
      await (input.format === "gpx" ? showGpx(input, format) : showNmea(path, input, format));
    } finally {
      await source.return(undefined);
    }
  });
}
