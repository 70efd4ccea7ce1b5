// `read --board`: every IMU of a board file, on one clock.

import { Bno08x, Sensors } from "../../../host/index.js";
import { openBoard } from "../../../host/node/index.js";
import { injectFaults } from "../device/board.js";
import { makeClock } from "../device/bus.js";
import { reportEvents, type Session, type SessionOptions } from "../device/session.js";
import { finishOnInterrupt, interruption } from "../io/console.js";
import { about } from "../io/files.js";

export type NamedSession = Session<Bno08x | Sensors> & { device?: string };

export async function withBoardImus(
  path: string,
  options: SessionOptions,
  work: (sessions: NamedSession[]) => Promise<void>,
): Promise<void> {
  finishOnInterrupt();
  const clock = makeClock(options);
  const opened = await openBoard(path, { clock });
  const sessions: NamedSession[] = [];
  try {
    injectFaults(opened, path, clock, options);
    const elapsed = new AbortController();
    clock.at(clock.nowUs() + (options.for ?? Infinity), () => elapsed.abort());
    const ending = AbortSignal.any([interruption, elapsed.signal]);
    for (const [device, wiring] of Object.entries(opened.imus)) {
      const open = { clock, signal: interruption };
      const isBno08x = (wiring.driver ?? "bno08x") === "bno08x";
      const imu = await about<Bno08x | Sensors>(device, () =>
        isBno08x ? Bno08x.open(wiring, open) : Sensors.open(wiring, open),
      );
      const kind = device in opened.simulatedImus ? "simulated" : "real";
      const connection = {
        name: device,
        kind,
        clock,
        wiring,
        exhausted: ending,
        close: () => imu.close(),
      } as const;
      sessions.push({ device, imu, connection, ending });
      reportEvents(imu, `${device}: `);
    }
    if (sessions.length === 0) throw new Error(`${path} has no "imus"`);
    await work(sessions);
  } catch (error) {
    if (!interruption.aborted) throw error;
  } finally {
    await Promise.allSettled(sessions.map(({ imu }) => imu.close()));
    await opened.close();
  }
}
