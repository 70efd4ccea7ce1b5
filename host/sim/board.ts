import { bno08xBoard } from "../imu/wiring.js";
import { type Board, mergeBoards } from "../board/board.js";
import { analogKit } from "./analog/kit.js";
import { SimulatedBno08x, type SimulatedBno08xOptions } from "./bno08x/device.js";
import { digitalKit } from "./digital/kit.js";
import { SimulatedDisplay } from "./parts/display.js";
import { SimulatedPin } from "./parts/pin.js";
import { serialKit } from "./serial/kit.js";
import { SimulatedStorage } from "./storage/storage.js";
import type { Clock } from "../time/clock.js";

/** The standard board without its BNO08x, and each of its parts for a test to drive and inspect. */
export interface SimulatedPeripherals
  extends
    ReturnType<typeof analogKit>,
    ReturnType<typeof digitalKit>,
    ReturnType<typeof serialKit> {
  board: Board;
  led: SimulatedPin;
  screen: SimulatedDisplay;
  card: SimulatedStorage;
}

/** The standard board, and each of its parts for a test to drive and inspect. */
export interface SimulatedBoard extends SimulatedPeripherals {
  imu: SimulatedBno08x;
}

/** The standard board without its BNO08x. */
export function simulatedPeripherals(clock: Clock): SimulatedPeripherals {
  const [analog, digital, serial] = [analogKit(clock), digitalKit(clock), serialKit(clock)];
  const led = new SimulatedPin(clock);
  const screen = new SimulatedDisplay();
  const card = new SimulatedStorage();
  const board = mergeBoards(analog.board, digital.board, serial.board, {
    pins: { led },
    displays: { screen },
    storage: { card },
  });
  return { ...analog, ...digital, ...serial, board, led, screen, card };
}

/** The standard board: a BNO08x called `imu`, and one of each other kind of device. */
export function simulatedBoard(options: SimulatedBno08xOptions): SimulatedBoard {
  const imu = new SimulatedBno08x(options);
  const peripherals = simulatedPeripherals(options.clock);
  return { ...peripherals, imu, board: mergeBoards(peripherals.board, bno08xBoard(imu.wiring)) };
}
