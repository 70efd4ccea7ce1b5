import { bno08xBoard } from "../../imu/wiring.js";
import { type Board, mergeBoards, type Storage, type UartPort } from "../../board/board.js";
import type { GpxPoint } from "../../formats/gpx/types.js";
import { WaypointAtlas } from "../../gps/atlas.js";
import type { Clock } from "../../time/clock.js";
import { SimulatedAdc } from "../analog/adc.js";
import { SimulatedBno08x } from "../bno08x/device.js";
import type { SimulatedBus } from "../bno08x/link/create.js";
import { between, noOthers, oneOf } from "../checks.js";
import { SimulatedButton } from "../digital/button.js";
import { SimulatedGps } from "../gps/receiver.js";
import { Walk } from "../gps/walk.js";
import type { Motion } from "../motion/motion.js";
import { stillMotion } from "../motion/still.js";
import { SimulatedDisplay } from "../parts/display.js";
import { SimulatedStorage } from "../storage/storage.js";
import { carriedMotion, stepsOf } from "./carried.js";
import { builtInRoute, builtInWaypoints } from "./route.js";

const BUTTONS = ["up", "down", "select", "back"] as const;
/** The tracker's buttons. */
export type TrackerButton = (typeof BUTTONS)[number];

/** The route of a `simulatedTracker`, and any parts to replace. */
export interface SimulatedTrackerOptions<Card extends Storage = Storage> {
  clock: Clock;
  /** The way to walk. The default is a round of 3.6 km. */
  route?: ConstructorParameters<typeof Walk>[0];
  /** The default is those of the built-in route if that is walked, and otherwise none. */
  waypoints?: GpxPoint[];
  /**
   * How the IMU moves, with north magnetic. If it has no events, it gets the walk's steps. By
   * default the tracker faces along the walk.
   */
  motion?: Motion;
  /** The card. The default is an empty `SimulatedStorage`. */
  storage?: Card;
  /** A receiver in place of the simulated one. Nobody then walks, so there are no steps. */
  gps?: UartPort;
  /** A board with an `imu`, in place of the simulated one. */
  imu?: Board;
  /** How the simulated IMU is wired. The default is I2C. */
  bus?: SimulatedBus;
  /** Decides the noise of the IMU and the receiver. The default is 1. */
  seed?: number;
  /** When the walk starts. The default is a fixed day, so that runs repeat. */
  startUtcMs?: number;
  /** The default is 4.05. */
  batteryVolts?: number;
}

/** A board for the tracker's firmware, and its parts. A part that was replaced is not on the board. */
export interface SimulatedTracker<Card extends Storage = Storage> {
  board: Board;
  imu: SimulatedBno08x;
  gps: SimulatedGps;
  walk: Walk;
  screen: SimulatedDisplay;
  storage: Card;
  atlas: WaypointAtlas;
  hold: (button: TrackerButton, isDown: boolean) => void;
}

function bodyMotion(walk: Walk, { motion, gps }: SimulatedTrackerOptions): Motion {
  if (gps) return motion ?? stillMotion();
  if (!motion) return carriedMotion(walk);
  if (motion.eventsBetween) return motion;
  return {
    stateAt: (timeUs, state) => motion.stateAt(timeUs, state),
    eventsBetween: stepsOf(walk),
  };
}

/** The handheld that the `tracker` firmware runs on, carried along a route. */
export function simulatedTracker<Card extends Storage = SimulatedStorage>(
  options: SimulatedTrackerOptions<Card>,
): SimulatedTracker<Card> {
  const { clock, route, waypoints, motion, storage: card, gps: receiver, ...rest } = options;
  const { imu: imuBoard, bus, seed = 1, startUtcMs, batteryVolts = 4.05, ...others } = rest;
  noOthers(others);
  const walk = new Walk(route ?? builtInRoute(), { startUtcMs });
  const gps = new SimulatedGps({ clock, walk, seed });
  const imu = new SimulatedBno08x({
    clock,
    bus,
    seed,
    motion: bodyMotion(walk, { clock, motion, gps: receiver }),
  });
  const screen = new SimulatedDisplay();
  const storage = card ?? (new SimulatedStorage() as Storage as Card);
  const atlas = new WaypointAtlas(waypoints ?? ((route ?? receiver) ? [] : builtInWaypoints()));
  // A divider halves the cell's voltage.
  const battery = new SimulatedAdc(clock, {
    channels: [between("batteryVolts", batteryVolts, 0, 6.6) / 2],
  });
  // In real time, a busy machine would stretch a bounce until it hid a short press.
  const buttons = new Map(
    BUTTONS.map((name) => [name, new SimulatedButton(clock, { bounces: 0 })]),
  );
  const board = mergeBoards(imuBoard ?? bno08xBoard(imu.wiring), {
    uart: { gps: receiver ?? gps.uart },
    pins: Object.fromEntries([...buttons].map(([name, { pin }]) => [`button.${name}`, pin])),
    displays: { screen },
    storage: { card: storage },
    atlases: { atlas },
    adc: { battery },
  });
  const hold = (name: TrackerButton, isDown: boolean) => {
    const button = buttons.get(oneOf("a button", name, BUTTONS));
    if (isDown) button?.press();
    else button?.release();
  };
  return { board, imu, gps, walk, screen, storage, atlas, hold };
}
