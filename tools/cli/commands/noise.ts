import type { ImuLogOptions } from "../../../host/formats/imu-log/options.js";
import {
  type AxisNoise,
  type ImuNoise,
  NoiseMeter,
  ReadingsCheck,
  type SensorNoise,
} from "../../../host/fusion/index.js";
import { interruption, note, output, warn } from "../io/console.js";
import { about, requireDistinct, writeWhole } from "../io/files.js";
import { LogInput } from "../io/imu-logs.js";
import { allanPlot } from "../view/allan-plot.js";
import { counted, formatTable } from "../view/table.js";

export interface NoiseOptions extends ImuLogOptions {
  format: "table" | "json" | "kalibr" | "csv";
  plot?: string;
}

type Kind = keyof ImuNoise;
type Term = Exclude<keyof AxisNoise, "curve">;

const AXES = ["x", "y", "z"] as const;
const TERMS: Term[] = ["noiseDensity", "biasInstability", "randomWalk"];
const UNITS: Record<Kind, Record<Term, string>> = {
  gyroscope: { noiseDensity: "rad/s/√Hz", biasInstability: "rad/s", randomWalk: "rad/s²/√Hz" },
  accelerometer: { noiseDensity: "m/s²/√Hz", biasInstability: "m/s²", randomWalk: "m/s³/√Hz" },
};
/** In rad/s and m/s², over a second or more. No sensor at rest wanders so far. */
const LARGEST_AT_REST = { gyroscope: 0.01, accelerometer: 0.1 };

function formatSensor(kind: Kind, sensor: SensorNoise): string {
  const headings = [kind, "noise density", "bias instability", "random walk"];
  const rows = AXES.map((axis) => [
    axis,
    ...TERMS.map(
      (term) =>
        `${sensor[axis][term].isUpperBound ? "< " : ""}${sensor[axis][term].value.toExponential(2)}`,
    ),
  ]);
  return formatTable(headings, [["", ...TERMS.map((term) => UNITS[kind][term])], ...rows]);
}

/** Kalibr takes one figure for all three axes, so it gets the worst. */
function kalibrFigures(sensors: [Kind, SensorNoise][]): Record<string, number> {
  const worst = (sensor: SensorNoise, term: Term) =>
    Math.max(...AXES.map((axis) => sensor[axis][term].value));
  return Object.fromEntries([
    ...sensors.flatMap(([kind, sensor]) => [
      [`${kind}_noise_density`, worst(sensor, "noiseDensity")],
      [`${kind}_random_walk`, worst(sensor, "randomWalk")],
    ]),
    ["update_rate", sensors[0]?.[1].rateHz],
  ]) as Record<string, number>;
}

function print(sensors: [Kind, SensorNoise][], format: NoiseOptions["format"]): void {
  if (format === "table") output.line(sensors.map((entry) => formatSensor(...entry)).join("\n\n"));
  if (format === "json")
    output.line(JSON.stringify({ ...Object.fromEntries(sensors), kalibr: kalibrFigures(sensors) }));
  if (format === "kalibr") {
    // YAML 1.1 takes a number with an exponent for text unless it has a point.
    for (const [name, value] of Object.entries(kalibrFigures(sensors)))
      output.line(`${name}: ${name === "update_rate" ? value.toFixed(1) : value.toExponential(4)}`);
    output.line("rostopic: /imu/data");
  }
  if (format !== "csv") return;
  output.line("sensor,seconds,x,y,z,clusterCount");
  for (const [kind, sensor] of sensors) {
    sensor.x.curve.forEach(({ seconds, clusterCount }, index) =>
      output.line(
        [
          kind,
          seconds,
          ...AXES.map((axis) => sensor[axis].curve[index]?.deviation),
          clusterCount,
        ].join(),
      ),
    );
  }
}

function* doubtsOf(kind: Kind, sensor: SensorNoise): Generator<string> {
  const points = AXES.flatMap((axis) => sensor[axis].curve);
  // The curve of a short recording ends before a second.
  const fromSeconds = Math.min(1, ...sensor.x.curve.slice(-1).map(({ seconds }) => seconds));
  if (
    points.some(
      ({ seconds, deviation }) => seconds >= fromSeconds && deviation > LARGEST_AT_REST[kind],
    )
  )
    yield `the ${kind} does not seem to be at rest, or --${kind}-unit is wrong, so its figures mean little`;
  if (points.some(({ deviation }) => deviation === 0))
    yield `an axis of the ${kind} never changes: record with a smaller range, or with more digits`;
  if (sensor.gapCount > 0)
    yield `the ${kind}'s times have ${counted(sensor.gapCount, "gap")}, which the figures ignore`;
}

export async function noise(paths: string[], options: NoiseOptions): Promise<void> {
  for (const path of paths) requireDistinct(path, options.plot);
  const input = new LogInput(paths, { ...options, needsBoth: false });
  const [meter, check] = [new NoiseMeter(), new ReadingsCheck()];
  await input.read((rows) => (meter.add(rows), check.add(rows)));
  if (interruption.aborted && input.rowCount === 0) return;
  const result = await about(input.name, () => meter.result());
  const sensors = Object.entries(result).filter(([, sensor]) => sensor) as [Kind, SensorNoise][];
  print(sensors, options.format);
  if (options.plot !== undefined) writeWhole(options.plot, allanPlot(sensors));
  for (const { kind, message } of check.doubts())
    if (kind === "accelerometerScale" || kind === "twoDevices") warn(`${input.name}: ${message}`);
  for (const [kind, sensor] of sensors) {
    for (const doubt of doubtsOf(kind, sensor)) warn(`${input.name}: ${doubt}`);
    const { sampleCount, rateHz } = sensor;
    note(
      `${kind}: ${counted(sampleCount, "reading")}, ${Math.round(sampleCount / rateHz)} s at ${Number(rateHz.toPrecision(4))} Hz`,
    );
  }
  if (
    sensors.some(([, sensor]) =>
      AXES.some((axis) => TERMS.some((term) => sensor[axis][term].isUpperBound)),
    )
  )
    note(
      "a figure that does not show in this recording is an upper bound: a longer one narrows it",
    );
  note(input.describe());
}
