import { describeStatus } from "../../../host/errors.js";
import {
  Bno08x,
  type Device,
  type DeviceEvent,
  type OpenOptions,
  Sensors,
  tapWiring,
} from "../../../host/index.js";
import { finishOnInterrupt, interruption, note } from "../io/console.js";
import { FileSink, requireDistinct } from "../io/files.js";
import { openTraceFile } from "../io/trace-file.js";
import { UsageError } from "../usage.js";
import { describeBias } from "../view/summary.js";
import { seconds } from "../view/table.js";
import { type BusOptions, chipNamed, connect, type Connection } from "./bus.js";

export interface SessionOptions extends BusOptions {
  capture?: string;
  trace?: string;
  for?: number;
}

export interface Session<Imu extends Device = Bno08x> {
  imu: Imu;
  connection: Connection;
  /** Aborted by Ctrl-C, by the end of a capture, and when `--for` has passed. */
  ending: AbortSignal;
}

function describeEvent(event: DeviceEvent): string | undefined {
  if (event.kind === "reset") return "the device has reset";
  if (event.kind === "stalled") return `${event.sensor} has stalled`;
  if (event.kind === "disconnected")
    return `the device is disconnected: ${describeStatus(event.status)}`;
  if (event.kind === "biased") return describeBias(event.rate);
  return event.kind === "recovered" ? "the device has recovered" : undefined;
}

export function reportEvents(imu: Device, lead = ""): void {
  imu.onEvent((event) => {
    const text = describeEvent(event);
    if (text !== undefined) note(`${seconds(event.timeUs)}: ${lead}${text}`);
  });
}

/** Opens the device for `work`, and closes it and every file afterwards, whatever happens. */
async function withOpened<Imu extends Device>(
  options: SessionOptions,
  open: (wiring: Connection["wiring"], options: OpenOptions) => Promise<Imu>,
  work: (session: Session<Imu>) => Promise<void>,
): Promise<void> {
  if (options.capture !== undefined && chipNamed(options))
    throw new UsageError("--capture saves the traffic of a BNO08x only");
  requireDistinct(options.bus, options.capture, options.trace);
  finishOnInterrupt();
  const connection = await connect(options);
  const { clock } = connection;
  const closers: (() => unknown)[] = [connection.close];
  try {
    const capture = options.capture === undefined ? undefined : new FileSink(options.capture);
    const trace = openTraceFile(options.trace);
    closers.unshift(
      () => capture?.close(),
      () => trace?.close(),
    );
    const elapsed = new AbortController();
    clock.at(clock.nowUs() + (options.for ?? Infinity), () => elapsed.abort());
    const wiring = capture
      ? tapWiring(connection.wiring, clock, capture.writeText)
      : connection.wiring;
    const imu = await open(wiring, { clock, signal: interruption, onTrace: trace?.onTrace });
    closers.unshift(() => imu.close());
    reportEvents(imu);
    await work({
      imu,
      connection,
      ending: AbortSignal.any([interruption, connection.exhausted, elapsed.signal]),
    });
  } catch (error) {
    if (!interruption.aborted) throw error;
  } finally {
    for (const close of closers) await close();
  }
}

export async function withBno08x(
  options: SessionOptions,
  work: (session: Session) => Promise<void>,
): Promise<void> {
  const chip = chipNamed(options);
  if (chip) throw new UsageError(`this command is for a BNO08x, not for the ${chip.name}`);
  await withOpened(options, (wiring, open) => Bno08x.open(wiring, open), work);
}

export function withSensors(
  options: SessionOptions,
  work: (session: Session<Sensors>) => Promise<void>,
): Promise<void> {
  return withOpened(options, (wiring, open) => Sensors.open(wiring, open), work);
}
