import { sensorId } from "../../../host/imu/names.js";
import { messageOf } from "../../../host/errors.js";
import {
  Bno08x,
  type DeviceStatistics,
  type Sample,
  type SensorName,
  type Sensors,
} from "../../../host/index.js";
import { chipNamed, isCapture } from "../device/bus.js";
import { type Session, type SessionOptions, withBno08x, withSensors } from "../device/session.js";
import { unixTimeOf } from "../device/unix-time.js";
import { about } from "../io/files.js";
import { interruption, note, output, warn } from "../io/console.js";
import { UsageError } from "../usage.js";
import { openSamples, type SinkOptions } from "../view/sample-sink.js";
import { samplePrinter, withAngles } from "../view/samples.js";
import { Summary } from "../view/summary.js";
import { counted } from "../view/table.js";
import { type NamedSession, withBoardImus } from "./read-board.js";

export interface ReadOptions extends Omit<SessionOptions, "format">, SinkOptions {
  board?: string;
  utc?: boolean;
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
  session: NamedSession,
  named: SensorName[],
  options: ReadOptions,
): Promise<SensorName[]> {
  const { imu, connection } = session;
  const { rate: rateHz, latency: latencyUs } = options;
  const lead = session.device === undefined ? "" : `${session.device}: `;
  if (connection.kind === "capture") return named;
  const sensors = named.length > 0 ? named : [defaultSensor(session)];
  if (imu.timing === "read" && connection.wiring.driver !== "mock")
    note(`${lead}there is no interrupt line, so times are those of the reads, not of the samples`);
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
        `${lead}${sensor} runs at ${Number(grantedHz.toPrecision(4))} Hz, the nearest that the device grants`,
      );
  }
  return sensors;
}

/** As `imu.samples`, but what has already arrived when the session ends is still delivered. */
async function* samplesUntilEnd(
  { imu, ending }: AnySession,
  sensors: SensorName[],
  ...stops: AbortSignal[]
): AsyncGenerator<Sample> {
  const stream = imu.samples(sensors, { signal: AbortSignal.any([interruption, ...stops]) });
  const close = () => void imu.close().catch(() => undefined);
  if (ending.aborted) close();
  ending.addEventListener("abort", close);
  yield* stream;
}

async function stream(
  sessions: NamedSession[],
  named: SensorName[],
  options: ReadOptions,
): Promise<void> {
  const feeds = [];
  for (const session of sessions) {
    const { imu, device } = session;
    const summary = new Summary();
    imu.onEvent((event) => summary.addEvent(event));
    const begin = () => start(session, named, options);
    feeds.push({
      session,
      summary,
      sensors: await (device === undefined ? begin() : about(device, begin)),
    });
  }
  const sink = openSamples(options, {
    sensors: [...new Set(feeds.flatMap(({ sensors }) => sensors))],
    devices: options.board === undefined ? undefined : sessions.map(({ device }) => `${device}`),
    isBno08x: (name) => sessions.find(({ device }) => device === name)?.imu instanceof Bno08x,
  });
  const toUnixUs = options.utc ? unixTimeOf((sessions[0] as NamedSession).imu.clock) : undefined;
  const enough = new AbortController();
  let count = 0;
  const pump = async ({
    session,
    summary,
    sensors,
  }: {
    session: NamedSession;
    summary: Summary;
    sensors: SensorName[];
  }) => {
    try {
      for await (const sample of samplesUntilEnd(session, sensors, enough.signal)) {
        if (enough.signal.aborted) break;
        summary.addSample(sample);
        if (toUnixUs && sample.timeUs !== null) sample.timeUs = toUnixUs(sample.timeUs);
        sink.add(sample, session.device);
        if (++count === options.count) enough.abort();
        const writing = sink.flush();
        if (writing) await writing;
        if (output.isFull) await output.drained();
      }
    } catch (error) {
      enough.abort();
      throw error;
    }
  };
  const outcomes = await Promise.allSettled(feeds.map(pump));
  // A real device goes on while the file is finished, and that is no part of the summary.
  const statistics = sessions.map(({ imu }) => imu.statistics());
  await sink.end();
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason as Error;
  feeds.forEach(({ session: { device }, summary }, index) => {
    const own = statistics[index] as DeviceStatistics;
    note(`${device === undefined ? "" : `${device}:\n`}${summary.describe(own)}`);
    if (own.dropped > 0)
      warn(`${counted(own.dropped, "sample")} dropped, because the output was not read in time`);
  });
}

export async function read(options: ReadOptions): Promise<void> {
  const named = namedSensors(options);
  if (options.utc && isCapture(options))
    throw new UsageError("--utc is for a device: a capture has no date");
  if (options.board === undefined)
    return withDevice(options, (session) => stream([session], named, options));
  return withBoardImus(options.board, options, (sessions) => stream(sessions, named, options));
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
