import type { ImuLogs } from "../../../host/formats/imu-log/logs.js";
import type { ImuRows } from "../../../host/formats/imu-log/rows.js";
import { SENSOR_KINDS } from "../../../host/formats/imu-log/units.js";
import { RosMcapWriter } from "../../../host/formats/mcap/writer.js";
import { type TimeRow, TimeRows } from "../../../host/formats/time-rows.js";
import { variancesOf } from "../../../host/imu/export/mcap.js";
import { toEulerBatch } from "../../../host/math/index.js";
import { output, warn } from "../io/console.js";
import { binaryOutput, type RosFlags } from "../view/sample-sink.js";
import { type AngleFlags, angleOptions } from "../view/samples.js";
import { Phrase, TextBuffer } from "../view/text-buffer.js";

export interface OrientationFormatOptions extends AngleFlags, RosFlags {
  format: "csv" | "jsonl" | "table" | "wide" | "mcap";
}

export interface OrientationSink {
  write(rows: ImuRows, orientations: Float32Array): void | Promise<void>;
  end(): void | Promise<void>;
}

const TABLE_WIDTH = 12;
const READING_NAMES = [..."gam"].flatMap((sensor) => [..."xyz"].map((axis) => sensor + axis));
/** The Earth's field is 22 to 67 µT. */
const PLAUSIBLE_FIELD_UT = [5, 500] as const;

const namesOf = ({ euler }: AngleFlags) => [
  "t",
  "qw",
  "qx",
  "qy",
  "qz",
  ...(euler ? ["yaw", "pitch", "roll"] : []),
];

/** Calls `visit` with each row's time, quaternion and angles, in an array that it reuses. */
function eachResult(
  rows: ImuRows,
  orientations: Float32Array,
  flags: AngleFlags,
  visit: (values: number[], row: number) => void,
): void {
  const angles = flags.euler ? toEulerBatch(orientations, angleOptions(flags)) : undefined;
  const values = namesOf(flags).map(() => NaN);
  for (let row = 0; row < rows.seconds.length; row++) {
    values[0] = rows.seconds[row] as number;
    for (let part = 0; part < 4; part++) values[1 + part] = orientations[4 * row + part] as number;
    for (let part = 0; angles && part < 3; part++)
      values[5 + part] = angles[3 * row + part] as number;
    visit(values, row);
  }
}

function openLines(
  options: OrientationFormatOptions,
  format: "csv" | "jsonl" | "table",
): OrientationSink {
  const names = namesOf(options);
  const text = new TextBuffer();
  const separator = format === "table" ? " " : ",";
  const leads = names.map((name, at) => {
    const before = at > 0 ? separator : format === "jsonl" ? "{" : "";
    return new Phrase(format === "jsonl" ? `${before}"${name}":` : before);
  });
  const tail = new Phrase(format === "jsonl" ? "}\n" : "\n");
  const titles = format === "table" ? names.map((name) => name.padStart(TABLE_WIDTH)) : names;
  if (format !== "jsonl") text.add(`${titles.join(separator)}\n`);
  const addLine = (values: number[]) => {
    for (let at = 0; at < values.length; at++) {
      text.phrase(leads[at] as Phrase);
      if (format === "table") text.fixed(values[at] as number, 6, TABLE_WIDTH);
      else text.number(values[at] as number);
    }
    text.phrase(tail);
  };
  return {
    write(rows, orientations) {
      eachResult(rows, orientations, options, addLine);
      text.print();
    },
    end: () => undefined,
  };
}

/** Gathers the readings of each time, and the orientation after the last of them. */
function byTime(
  flags: AngleFlags,
  onRow: (timeUs: number, result: number[], readings: (number[] | undefined)[]) => void,
) {
  type Part = { result: number[]; reading?: number[] };
  const emit = ({ timeUs, parts }: TimeRow<Part>) =>
    onRow(
      timeUs as number,
      ([...parts.values()].at(-1) as Part).result,
      SENSOR_KINDS.map((kind) => parts.get(kind)?.reading),
    );
  const times = new TimeRows(emit);
  const add = (rows: ImuRows, orientations: Float32Array) =>
    eachResult(rows, orientations, flags, (values, row) => {
      const result = [...values];
      for (const kind of SENSOR_KINDS) {
        const reading = Array.from(rows[kind].subarray(3 * row, 3 * row + 3));
        if (!Number.isNaN(reading[0]))
          times.add(rows.timesUs[row] as number, undefined, kind, { result, reading });
      }
    });
  return { add, flush: () => times.flush() };
}

function openWide(options: OrientationFormatOptions): OrientationSink {
  let heading = `${[...namesOf(options), ...READING_NAMES].join()}\n`;
  const times = byTime(options, (_timeUs, result, readings) => {
    output.writeRaw(
      `${heading}${result.join()},${readings.map((reading) => reading?.join() ?? ",,").join()}\n`,
    );
    heading = "";
  });
  return { write: times.add, end: times.flush };
}

function openMcap(options: OrientationFormatOptions, logs: ImuLogs): OrientationSink {
  const file = new RosMcapWriter(binaryOutput(), options);
  const [turning, pushing] = [options.gyroscopeNoise, options.accelerometerNoise].map(variancesOf);
  let shiftUs: number | undefined;
  let acceleration: number[] | undefined;
  let writesField: boolean | undefined;
  const isFieldInTesla = (field: number[]) => {
    const { isUnitStated } = logs.sources.find(({ quantity }) => quantity === "magnetometer") ?? {};
    const strength = Math.hypot(...field);
    if (isUnitStated || (strength > PLAUSIBLE_FIELD_UT[0] && strength < PLAUSIBLE_FIELD_UT[1]))
      return true;
    warn("the field is in no known unit and ROS wants tesla, so it is used but not written");
    return false;
  };
  const times = byTime({ frame: "enu" }, (ownUs, [, w = 1, ...vector], [rate, pushed, field]) => {
    if (shiftUs === undefined && (shiftUs = Math.max(0, -ownUs)) > 0)
      warn(`ROS has no times below zero, so ${shiftUs / 1e6} s is added to each`);
    const timeUs = ownUs + shiftUs;
    acceleration = pushed ?? acceleration;
    if (field && (writesField ??= isFieldInTesla(field))) file.addField(timeUs, { value: field });
    if (rate === undefined) return;
    file.addImu(timeUs, {
      orientation: { value: [...vector, w] },
      angularVelocity: { value: rate, variances: turning },
      linearAcceleration: acceleration && { value: acceleration, variances: pushing },
    });
  });
  return {
    write: (rows, orientations) => (times.add(rows, orientations), file.flush()),
    end: () => (times.flush(), file.end()),
  };
}

export function openOrientations(
  options: OrientationFormatOptions,
  logs: ImuLogs,
): OrientationSink {
  const { format } = options;
  if (format === "mcap") return openMcap(options, logs);
  return format === "wide" ? openWide(options) : openLines(options, format);
}
