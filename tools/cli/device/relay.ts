// Joins an IMU's UART to firmware that runs in another process.

import type { Readable, Writable } from "node:stream";
import type { Clock, UartPort } from "../../../host/index.js";
import { UsageError } from "../usage.js";
import { type BusOptions, connect, type Connection } from "./bus.js";

export type UartImu = Connection & { uart: UartPort };

const BNO08X_BAUD_RATE = 3_000_000;
const RVC_BAUD_RATE = 115_200;
/** A pipe keeps no pauses, and a BNO08x loses bytes that come closer together than 100 µs. */
const BYTE_GAP_US = 110;

/** Sets the baud rate, which cannot come through a pipe. `runtime` is what a refusal names. */
export async function connectUartImu(options: BusOptions, runtime: string): Promise<UartImu> {
  const connection = await connect({ ...options, bus: options.bus ?? "sim:uart" });
  const { uart, rvc } = connection.wiring;
  try {
    if (!uart)
      throw new UsageError(`${runtime} has no I2C or SPI: use --bus sim:uart or a serial port`);
    await uart.configure?.({ baudRate: rvc ? RVC_BAUD_RATE : BNO08X_BAUD_RATE });
    return { ...connection, uart };
  } catch (error) {
    await connection.close();
    throw error;
  }
}

/** Resolves when the firmware's output ends. */
export async function relay(
  uart: UartPort,
  clock: Clock,
  from: Readable,
  to: Writable,
): Promise<void> {
  // What comes while the firmware is far behind is lost, as on a wire.
  const stop = uart.listen((bytes) => void (to.writableNeedDrain || to.write(bytes.slice())));
  const release = clock.keepRunning();
  try {
    for await (const chunk of from as AsyncIterable<Uint8Array>) {
      for (const byte of chunk) {
        // An unplugged device takes nothing, and the driver notices that by itself.
        await Promise.resolve()
          .then(() => uart.write(Uint8Array.of(byte)))
          .catch(() => undefined);
        await clock.sleep(BYTE_GAP_US);
      }
    }
  } finally {
    stop();
    release();
  }
}
