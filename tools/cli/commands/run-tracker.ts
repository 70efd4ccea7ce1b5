// The tracker's board for `run`: simulated, but for the parts that the options name.

import { statSync } from "node:fs";
import { type Board, type GpxPoint, mergeBoards, sensorBoard } from "../../../host/index.js";
import { openFolder, openSerial } from "../../../host/node/index.js";
import type { SimulatedBus } from "../../../host/sim/index.js";
import { simulatedTracker } from "../../../host/sim/tracker/board.js";
import { UsageError } from "../usage.js";
import { type BoardConnection, type BoardOptions, connectBoard } from "../device/board.js";
import { connect, makeClock, simulatedKind } from "../device/bus.js";
import { readRoute, readWaypoints, rescueTracks, waypointsOnCard } from "./run-tracker-files.js";

export interface TrackerOptions extends BoardOptions {
  route?: string;
  waypoints?: string[];
  gps?: string;
  storage?: string;
  /** What is recorded on a card in memory is of no interest. */
  isThrowaway?: boolean;
}

/** Firmware of one's own gets the tracker's board by naming a part of it. */
export function wantsTracker(
  app: string,
  { route, waypoints, gps, storage }: TrackerOptions,
): boolean {
  return app === "tracker" || (route ?? waypoints ?? gps ?? storage) !== undefined;
}

/** The interface, if the options ask for nothing but the tracker's own simulated BNO08x. */
function carriedInterface(options: BoardOptions): SimulatedBus | undefined {
  const { driver, bus = "sim:i2c", board, configuration, address } = options;
  const { interrupt, reset, wake, chipSelect } = options;
  const special = board ?? configuration ?? address ?? interrupt ?? reset ?? wake ?? chipSelect;
  if (driver !== "bno08x" || special !== undefined) return undefined;
  return simulatedKind(bus);
}

/** The clock, and the parts of a board file or the IMU of another bus. */
async function connectGiven(options: BoardOptions): Promise<BoardConnection> {
  if (options.board !== undefined) return connectBoard(options);
  if (carriedInterface(options) === undefined) {
    const connection = await connect(options);
    return { ...connection, board: sensorBoard(connection.wiring) };
  }
  return {
    name: options.bus ?? "sim:i2c",
    kind: "simulated",
    clock: makeClock(options),
    board: {},
    exhausted: new AbortController().signal,
    close: () => Promise.resolve(),
  };
}

function openReceiver(path: string): ReturnType<typeof openSerial> {
  if (statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`${path} is a file, and --gps needs a serial port: use --route for a log`);
  return openSerial(path);
}

/** The same place may come from several files. */
function distinct(points: GpxPoint[]): GpxPoint[] {
  const keyOf = ({ latitude, longitude, name }: GpxPoint) => `${latitude} ${longitude} ${name}`;
  return [...new Map(points.map((point) => [keyOf(point), point])).values()];
}

/** A board file keeps its own parts. It gains an atlas, buttons that it lacks, and what options name. */
function aroundFile(
  file: Board,
  { uart, pins, storage, atlases }: Board,
  options: TrackerOptions,
): Board {
  const hasReceiver = (options.route ?? options.gps) !== undefined;
  return mergeBoards(
    { pins, atlases },
    file,
    hasReceiver ? { uart } : {},
    options.storage === undefined ? {} : { storage },
  );
}

export async function connectTracker(options: TrackerOptions): Promise<BoardConnection> {
  const walked = options.route === undefined ? undefined : await readRoute(options.route);
  const lists = [walked?.waypoints ?? []];
  for (const path of options.waypoints ?? []) lists.push(await readWaypoints(path));
  const given = await connectGiven(options);
  const closers = [given.close];
  const close = async () => {
    for (const closer of closers) await closer();
  };
  try {
    const gps = options.gps === undefined ? undefined : await openReceiver(options.gps);
    if (gps) closers.push(() => gps.close());
    const storage =
      options.storage === undefined ? given.board.storage?.card : openFolder(options.storage);
    if (storage) lists.push(await waypointsOnCard(storage));
    const waypoints = distinct(lists.flat());
    const { clock } = given;
    const bus = carriedInterface(options);
    const hasFile = options.board !== undefined;
    const tracker = simulatedTracker({
      startUtcMs: clock.isVirtual ? undefined : Date.now(),
      ...{ clock, gps, storage, route: walked?.route },
      ...(bus ? { bus } : { imu: hasFile ? {} : given.board }),
      ...((waypoints.length > 0 || hasFile) && { waypoints }),
    });
    if (!storage && !options.isThrowaway) closers.push(() => rescueTracks(tracker.storage));
    for (const { kind, timeUs } of bus ? (options.fault ?? []) : [])
      clock.at(timeUs, () => tracker.imu.inject(kind));
    const kind = gps ? "real" : given.kind;
    // Beside a real part, a simulated battery would only mislead.
    const standard = kind === "real" ? { ...tracker.board, adc: {} } : tracker.board;
    const board = hasFile ? aroundFile(given.board, tracker.board, options) : standard;
    const name = gps ? `${given.name} and ${options.gps}` : given.name;
    const inject: typeof given.inject = bus ? (fault) => tracker.imu.inject(fault) : given.inject;
    return { ...given, name, kind, board, inject, hold: tracker.hold, close };
  } catch (error) {
    await close();
    throw error;
  }
}
