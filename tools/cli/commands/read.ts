import { sensorId } from "../../../host/imu/names.js";
import { messageOf } from "../../../host/errors.js";
import { Bno08x, type Sample, type SensorName, type Sensors } from "../../../host/index.js";
import { chipNamed } from "../device/bus.js";
import { type Session, type SessionOptions, withBno08x, withSensors } from "../device/session.js";
import { interruption, note, output, warn } from "../io/console.js";
import { UsageError } from "../usage.js";
import { type SampleFormatOptions, samplePrinter, withAngles } from "../view/samples.js";
import { Summary } from "../view/summary.js";
import { counted } from "../view/table.js";

export interface ReadOptions extends SessionOptions, SampleFormatOptions {
  sensor?: string[];
  rate: number;
  latency?: number;
  count?: number;
}

type AnySession = Session<Bno08x | Sensors>;

/** A BNO08x is read by its own class, which also serves RVC mode and captures. */
function withDevice(options: ReadOptions, work: (session: AnySession) => Promise<void>) {
  if (chipNamed(options)) return withSensors(options, work);
  if ((options.accelerometerRange ?? options.gyroscopeRange) !== undefined)
    throw new UsageError("a BNO08x's ranges are fixed");
  return withBno08x(options, work);
}

function defaultSensor({ imu, connection }: AnySession): SensorName {
  if (imu instanceof Bno08x) return connection.wiring.rvc ? "rvc" : "rotationVector";
  return imu.list().some(({ sensor }) => sensor === "rotationVector")
    ? "rotationVector"
    : "accelerometer";
}

async function setRanges(imu: Sensors, options: ReadOptions): Promise<void> {
  const { accelerometerRange, gyroscopeRange } = options;
  if (accelerometerRange) await imu.configure("accelerometer", { range: accelerometerRange });
  if (gyroscopeRange) await imu.configure("gyroscope", { range: gyroscopeRange });
}

function namedSensors({ sensor = [], driver }: ReadOptions): SensorName[] {
  const sensors = [...new Set(sensor)] as SensorName[];
  try {
    sensors.forEach(sensorId);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
  if (driver === "bno08x-rvc" && sensors.some((name) => name !== "rvc")) {
    throw new UsageError("the driver bno08x-rvc has one sensor, rvc");
  }
  return sensors;
}

/** Turns the sensors on, and returns those to show. None means all, as a capture has them. */
async function start(
  session: AnySession,
  named: SensorName[],
  options: ReadOptions,
): Promise<SensorName[]> {
  const { imu, connection } = session;
  const { rate: rateHz, latency: latencyUs, driver } = options;
  if (connection.kind === "capture") return named;
  const sensors = named.length > 0 ? named : [defaultSensor(session)];
  if (imu.timing === "read" && driver !== "mock")
    note("there is no interrupt line, so times are those of the reads, not of the samples");
  if (imu instanceof Bno08x) {
    for (const sensor of sensors) await imu.enable(sensor, { rateHz, batchUs: latencyUs });
  } else {
    await setRanges(imu, options);
    await imu.activateAll(sensors, { rateHz, latencyUs });
  }
  for (const sensor of sensors) {
    const grantedHz = 1e6 / imu.periodUs(sensor);
    if (Number.isFinite(grantedHz) && Math.abs(grantedHz / rateHz - 1) > 0.001)
      note(
        `${sensor} runs at ${Number(grantedHz.toPrecision(4))} Hz, the nearest that the device grants`,
      );
  }
  return sensors;
}

/** As `imu.samples`, but what has already arrived when the session ends is still delivered. */
async function* samplesUntilEnd(
  { imu, ending }: AnySession,
  sensors: SensorName[],
): AsyncGenerator<Sample> {
  const stream = imu.samples(sensors, { signal: interruption });
  const close = () => void imu.close().catch(() => undefined);
  if (ending.aborted) close();
  ending.addEventListener("abort", close);
  yield* stream;
}

export async function read(options: ReadOptions): Promise<void> {
  const named = namedSensors(options);
  await withDevice(options, async (session) => {
    const { imu } = session;
    const summary = new Summary();
    const print = samplePrinter(options);
    imu.onEvent((event) => summary.addEvent(event));
    for await (const sample of samplesUntilEnd(session, await start(session, named, options))) {
      summary.addSample(sample);
      print(sample);
      if (summary.sampleCount === options.count) break;
      if (output.isFull) await output.drained();
    }
    const statistics = imu.statistics();
    note(summary.describe(statistics));
    if (statistics.dropped > 0)
      warn(
        `${counted(statistics.dropped, "sample")} dropped, because the output was not read in time`,
      );
  });
}

/** One sample of each sensor, in the order named. */
export async function readOnce(options: ReadOptions): Promise<void> {
  const named = namedSensors(options);
  await withDevice(options, async (session) => {
    const sensors = await start(session, named, options);
    const found = new Map<SensorName, Sample>();
    for await (const sample of samplesUntilEnd(session, sensors)) {
      found.set(sample.sensor, sample);
      if (found.size >= sensors.length) break;
    }
    const samples =
      sensors.length === 0
        ? [...found.values()]
        : sensors.flatMap((sensor) => found.get(sensor) ?? []);
    if (options.format === "json" && sensors.length > 1)
      output.line(JSON.stringify(samples.map((sample) => withAngles(sample, options))));
    else samples.forEach(samplePrinter(options));
    const missing = sensors.filter((sensor) => !found.has(sensor));
    if (found.size === 0 || missing.length > 0)
      throw new Error(`no sample came${missing.length > 0 ? ` from ${missing.join(" or ")}` : ""}`);
  });
}
