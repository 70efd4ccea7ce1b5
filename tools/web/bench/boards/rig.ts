// A board for the firmware, with handles on the parts of it that the user can work.

import {
  type Board,
  bno08xBoard,
  type Bno08xWiring,
  type Clock,
  type GpxPoint,
  mergeBoards,
  type Storage,
} from "../../../../host/browser/index.js";
import {
  SimulatedBno08x,
  simulatedPeripherals,
  type SimulatedTracker,
  simulatedTracker,
  type TrackerButton,
  tumblingMotion,
} from "../../../../host/sim/index.js";
import type { Setup } from "../../messages.js";
import { type FaultyImu, openBoardFile } from "./board-file.js";
import { Hand } from "./hand.js";

const KEYPAD: TrackerButton[] = ["up", "down", "select", "back"];

export interface Rig {
  name: string;
  board: Board;
  hand: Hand;
  /** By the names of their pins. */
  buttons: Map<string, (isDown: boolean) => void>;
  /** Those that are simulated. */
  imus: FaultyImu[];
  gps: SimulatedTracker["gps"] | undefined;
  /** Puts these before the built-in ones. */
  setWaypoints(points: GpxPoint[]): void;
}

export interface RigOptions {
  clock: Clock;
  isTracker: boolean;
  /** The tracker's. Null for none. */
  card: Storage | null;
  /** In place of the simulated IMU. */
  imu: Bno08xWiring | null;
}

function waypointSetter(tracker: SimulatedTracker | undefined): Rig["setWaypoints"] {
  if (tracker === undefined) return () => undefined;
  const { atlas } = tracker;
  const builtIn = Array.from({ length: atlas.waypointCount() }, (_, index) =>
    atlas.waypoint(index),
  );
  return (points) => {
    atlas.clear();
    atlas.add([...points, ...builtIn.filter((point) => point !== undefined)]);
  };
}

/** The standard board, in the form that a board file's has. */
function standardParts(clock: Clock, motion: Hand | null) {
  const { board, button } = simulatedPeripherals(clock);
  const imu = motion && new SimulatedBno08x({ clock, motion });
  return {
    board: mergeBoards(board, imu ? bno08xBoard(imu.wiring) : {}),
    buttons: new Map([["button", button]]),
    imus: imu ? [imu] : [],
  };
}

/** The tracker's parts are added to the standard ones, or to those of a board file that lacks them. */
export async function buildRig(
  { boardFile, route, waypoints }: Setup,
  { clock, isTracker, card, imu }: RigOptions,
): Promise<Rig> {
  const tracker = isTracker
    ? simulatedTracker({ clock, route: route ?? undefined, imu: {}, startUtcMs: Date.now() })
    : undefined;
  const hand = new Hand(clock, tracker?.imu.motion ?? tumblingMotion());
  const motion = imu ? null : hand;
  const parts = boardFile
    ? await openBoardFile(boardFile, clock, motion)
    : standardParts(clock, motion);
  const board = mergeBoards(tracker?.board ?? {}, parts.board, imu ? bno08xBoard(imu) : {});
  const buttons: Rig["buttons"] = new Map();
  if (tracker) {
    board.storage = { ...(card && { card }), ...(boardFile && parts.board.storage) };
    for (const key of KEYPAD) buttons.set(`button.${key}`, (isDown) => tracker.hold(key, isDown));
  }
  for (const [name, button] of parts.buttons)
    buttons.set(name, (isDown) => (isDown ? button.press() : button.release()));
  const setWaypoints = waypointSetter(tracker);
  setWaypoints(waypoints);
  const name = boardFile?.name ?? (tracker ? "The tracker's" : "Standard");
  return { name, board, hand, buttons, imus: parts.imus, gps: tracker?.gps, setWaypoints };
}
