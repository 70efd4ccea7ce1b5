// Turns the options that name a bus into a wired IMU: real, simulated, or played from a capture.

import { statSync } from "node:fs";
import { chipOf } from "../../../host/imu/chips.js";
import type { BusKind } from "../../../host/imu/wiring-checks.js";
import {
  type Bno08xWiring,
  type ChipInfo,
  CaptureReader,
  type Clock,
  type MockSettings,
  RealClock,
  type SensorWiring,
  Status,
  TickworkError,
  VirtualClock,
} from "../../../host/index.js";
import { simulatedBusKind } from "../../../host/node/imu/bus-name.js";
import { readChipCalibration } from "../../../host/node/imu/calibration-file.js";
import { wireBno08x, wireSensors } from "../../../host/node/index.js";
import { CapturedBno08x } from "../../../host/sim/bno08x/capture/captured.js";
import type { Motion } from "../../../host/sim/index.js";
import { stillMotion } from "../../../host/sim/motion/still.js";
import { warn } from "../io/console.js";
import { about, inputName, readChunks } from "../io/files.js";
import { type Fault, UsageError } from "../usage.js";

export interface BusOptions extends Omit<MockSettings, "seed"> {
  driver: string;
  configuration?: string;
  bus?: string;
  address?: number;
  acceptId?: number;
  calibration?: string;
  mounting?: string;
  /** For a simulated device. */
  motion?: Motion;
  still?: boolean;
  accelerometerInstability?: number;
  gyroscopeInstability?: number;
  format?: string;
  interrupt?: string;
  reset?: string;
  wake?: string;
  chipSelect?: string;
  virtual?: boolean;
  fault?: Fault[];
  /** In place of a new one. */
  clock?: Clock;
}

export interface Connection {
  name: string;
  kind: "simulated" | "capture" | "real";
  clock: Clock;
  wiring: Bno08xWiring & SensorWiring;
  /** Aborted once a capture has been played to its end. */
  exhausted: AbortSignal;
  /** Gives the IMU a fault, if it is simulated. */
  inject?: (kind: Fault["kind"]) => void;
  close: () => Promise<void>;
}

/** After a capture's last bytes, time for firmware to act on them, but not to find a stall. */
const AFTERMATH_US = 210_000;
/** A capture is held in memory to be played. */
const LARGEST_PLAYED_BYTES = 128 * 2 ** 20;

export function simulatedKind(bus: string): BusKind | undefined {
  try {
    return simulatedBusKind(bus);
  } catch (error) {
    throw asUsageError(error);
  }
}

function kindOf(bus: string): Connection["kind"] {
  if (simulatedKind(bus)) return "simulated";
  const stats = statSync(bus, { throwIfNoEntry: false });
  const isDevice = stats ? stats.isCharacterDevice() : /^(\/dev\/|COM\d+$)/i.test(bus);
  return isDevice ? "real" : "capture";
}

export function isCapture({ bus }: BusOptions): boolean {
  return bus !== undefined && kindOf(bus) === "capture";
}

/** Null for a BNO08x. */
export function chipNamed({ driver }: BusOptions): ChipInfo | null {
  try {
    return driver === "bno08x-rvc" ? null : chipOf(driver);
  } catch (error) {
    throw asUsageError(error, ", bno08x-rvc");
  }
}

function asUsageError(error: unknown, more = ""): unknown {
  const isMistake = error instanceof TickworkError && error.status === Status.InvalidArgument;
  return isMistake ? new UsageError(error.message + more) : error;
}

function mockSettings(options: BusOptions): MockSettings | undefined {
  const { driver, accelerometerRange, gyroscopeRange, accelerometerNoise, gyroscopeNoise } =
    options;
  if (driver === "mock")
    return { accelerometerRange, gyroscopeRange, accelerometerNoise, gyroscopeNoise };
  if ((accelerometerNoise ?? gyroscopeNoise) === undefined || options.format === "mcap")
    return undefined;
  throw new UsageError("noise can be set only for --driver mock, or for --format mcap");
}

export function makeClock({ virtual, clock }: BusOptions, startUs = 0): Clock {
  if (clock && startUs === 0) return clock;
  return virtual ? new VirtualClock({ startUs }) : new RealClock({ startUs });
}

async function playCapture(
  path: string,
  options: BusOptions,
): Promise<Omit<Connection, "name" | "kind">> {
  const capture = new CapturedBno08x((message, line) =>
    warn(`${inputName(path)}, line ${line}: ${message}`),
  );
  const reader = new CaptureReader(capture);
  await about(path, async () => {
    for await (const chunk of readChunks(path, LARGEST_PLAYED_BYTES)) reader.push(chunk);
    reader.end();
  });
  if (capture.isEmpty)
    throw new Error(`${inputName(path)}: it holds no complete message from the device`);
  const clock = makeClock(options, capture.startUs);
  const end = new AbortController();
  const wiring = capture.play(clock, () =>
    clock.at(clock.nowUs() + AFTERMATH_US, () => end.abort()),
  );
  return { clock, wiring, exhausted: end.signal, close: () => Promise.resolve() };
}

export async function connect(options: BusOptions): Promise<Connection> {
  const rvc = options.driver === "bno08x-rvc";
  const {
    bus = rvc ? "sim:uart" : "sim:i2c",
    fault: faults = [],
    address,
    interrupt,
    reset,
    wake,
    chipSelect,
  } = options;
  const kind = kindOf(bus);
  const chip = chipNamed(options);
  const mock = mockSettings(options);
  if (chip && kind === "capture")
    throw new UsageError(`${bus} is no device, and only a BNO08x can be played from a capture`);
  if (options.acceptId !== undefined && (!chip || mock))
    throw new UsageError("--accept-id is for a raw chip: name its driver with --driver");
  if (options.calibration !== undefined && !chip)
    throw new UsageError("--calibration is for a raw chip: name its driver with --driver");
  if (options.mounting !== undefined && (rvc || kind === "capture"))
    throw new UsageError(
      `${rvc ? "a device in RVC mode" : "a capture"} cannot be told its mounting`,
    );
  if (mock && faults.length > 0) throw new UsageError("the driver mock has no bus for --fault");
  if (kind !== "simulated" && faults.length > 0)
    throw new UsageError("--fault needs a simulated bus");
  const { accelerometerInstability: accelerometer, gyroscopeInstability: gyroscope } = options;
  if (options.still && (kind !== "simulated" || mock))
    throw new UsageError("--still is for a simulated chip");
  if ((accelerometer ?? gyroscope) !== undefined && (kind !== "simulated" || mock || !chip))
    throw new UsageError("an instability is for a simulated raw chip: name one with --driver");
  if (kind === "real" && options.virtual)
    throw new UsageError("a real device cannot run in --virtual time");
  if (kind !== "real" && (interrupt ?? reset ?? wake ?? chipSelect) !== undefined) {
    throw new UsageError("GPIO lines are for a real device: name one with --bus");
  }
  if (rvc && kind === "simulated" && bus !== "sim:uart")
    throw new UsageError("the driver bno08x-rvc needs a UART: use --bus sim:uart");
  if (kind === "capture")
    return { name: inputName(bus), kind, ...(await playCapture(bus, options)) };
  const clock = makeClock(options);
  const { driver, configuration, acceptId, mounting } = options;
  const motion = options.still ? stillMotion() : options.motion;
  const calibration =
    options.calibration === undefined ? undefined : await readChipCalibration(options.calibration);
  const lines = { bus, clock, address, interrupt, reset, wake, chipSelect, motion };
  const wiring = rvc
    ? wireBno08x({ ...lines, rvc })
    : wireSensors({
        ...lines,
        driver,
        configuration,
        mock,
        acceptId,
        calibration,
        mounting,
        biasInstability: { accelerometer, gyroscope },
      });
  const wired = await wiring.catch((error: unknown) => {
    throw chip ? asUsageError(error) : error;
  });
  for (const fault of faults) clock.at(fault.timeUs, () => wired.simulated?.inject(fault.kind));
  return {
    name: mock ? "no bus" : bus,
    kind,
    clock,
    wiring: wired.wiring,
    inject: wired.simulated && ((fault) => wired.simulated?.inject(fault)),
    exhausted: new AbortController().signal,
    close: () => wired.close(),
  };
}
