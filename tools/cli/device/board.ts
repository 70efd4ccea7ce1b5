// The board for `run`: a board file's, or the standard one around the IMU that the options name.

import { type Board, type Clock, mergeBoards, sensorBoard } from "../../../host/index.js";
import { openBoard, type OpenedBoard } from "../../../host/node/index.js";
import { simulatedPeripherals } from "../../../host/sim/board.js";
import type { SimulatedTracker } from "../../../host/sim/index.js";
import { UsageError } from "../usage.js";
import { type BusOptions, connect, type Connection, makeClock } from "./bus.js";

export interface BoardOptions extends BusOptions {
  board?: string;
}

export type BoardConnection = Omit<Connection, "wiring"> & {
  board: Board;
  /** Works the buttons, if the board has some that keys can stand for. */
  hold?: SimulatedTracker["hold"];
};

export function injectFaults(
  opened: OpenedBoard,
  path: string,
  clock: Clock,
  { fault }: BusOptions,
): void {
  const imus = Object.values(opened.simulatedImus);
  if (fault && imus.length === 0)
    throw new UsageError(`--fault needs an IMU on a simulated bus, and ${path} has none`);
  for (const { kind, timeUs } of fault ?? [])
    clock.at(timeUs, () => imus.forEach((imu) => imu.inject(kind)));
}

async function fromFile(path: string, options: BusOptions): Promise<BoardConnection> {
  const clock = makeClock(options);
  const opened = await openBoard(path, { clock });
  try {
    injectFaults(opened, path, clock, options);
  } catch (error) {
    await opened.close();
    throw error;
  }
  const imus = Object.values(opened.simulatedImus);
  return {
    name: path,
    kind: options.virtual ? "simulated" : "real",
    clock,
    board: opened.board,
    inject: imus.length > 0 ? (kind) => imus.forEach((imu) => imu.inject(kind)) : undefined,
    exhausted: new AbortController().signal,
    close: () => opened.close(),
  };
}

export async function connectBoard(options: BoardOptions): Promise<BoardConnection> {
  if (options.board !== undefined) return fromFile(options.board, options);
  const connection = await connect(options);
  const { board, led } = simulatedPeripherals(connection.clock);
  // Beside a real sensor, simulated buses would only mislead.
  const around = connection.kind === "real" ? { pins: { led } } : board;
  return { ...connection, board: mergeBoards(around, sensorBoard(connection.wiring)) };
}
