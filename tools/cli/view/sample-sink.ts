// Where `read` and `decode` put their samples, in each format.

import { createReadStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import {
  type ImuDeviations,
  McapSampleWriter,
  type Sample,
  type SensorName,
  WideWriter,
} from "../../../host/index.js";
import { output, warn } from "../io/console.js";
import { FileSink } from "../io/files.js";
import { UsageError } from "../usage.js";
import { angleOptions, type SampleFormatOptions, SampleLines } from "./samples.js";
import { counted } from "./table.js";

export interface RosFlags {
  frameId?: string;
  gyroscopeNoise?: number;
  accelerometerNoise?: number;
}

export interface SinkOptions extends SampleFormatOptions, RosFlags {
  latency?: number;
}

export interface Source {
  /** Empty if they are not known beforehand. */
  sensors: SensorName[];
  devices?: string[];
  isBno08x(device: string | undefined): boolean;
}

export interface SampleSink {
  add(sample: Sample, device?: string): void;
  /** Passes on what has been added. */
  flush(): void | Promise<void>;
  end(): void | Promise<void>;
}

/** The typical errors in the data sheet's section 6.7. */
const BNO08X_DEVIATIONS: ImuDeviations = {
  tilt: (2.5 * Math.PI) / 180,
  gyroscope: (3.1 * Math.PI) / 180,
  accelerometer: 0.3,
  magnetometer: 1.4,
};
const WINDOW_US = 250_000;

export function binaryOutput(): (bytes: Uint8Array) => void {
  if (process.stdout.isTTY)
    throw new UsageError("MCAP is binary: send it to a file, as with > imu.mcap");
  return (bytes) => output.writeBytes(bytes);
}

const windowOf = ({ latency = 0 }: SinkOptions) => WINDOW_US + latency;

function openMcap(options: SinkOptions, source: Source): SampleSink {
  const deviations = (device: string | undefined) => {
    const known = source.isBno08x(device) ? BNO08X_DEVIATIONS : {};
    const { gyroscopeNoise = known.gyroscope, accelerometerNoise = known.accelerometer } = options;
    return { ...known, gyroscope: gyroscopeNoise, accelerometer: accelerometerNoise };
  };
  const writer = new McapSampleWriter(binaryOutput(), {
    frameId: options.frameId,
    deviations,
    windowUs: windowOf(options),
  });
  return {
    add: (sample, device) => writer.add(sample, device),
    flush: () => writer.flush(),
    async end() {
      await writer.end();
      for (const [sensor, count] of writer.leftOut)
        warn(
          `${counted(count, "sample")} of ${sensor} left out: MCAP takes one orientation, gyroscope, accelerometer and field, and no suspect samples`,
        );
      if (writer.untimedCount > 0) warn("the samples have no times, so they are put 10 ms apart");
      if (writer.shiftUs > 0)
        warn(`ROS has no times below zero, so ${writer.shiftUs / 1e6} s is added to each`);
    },
  };
}

function openWide(options: SinkOptions, { sensors, devices }: Source): SampleSink {
  const euler = options.euler ? angleOptions(options) : undefined;
  const writer = new WideWriter((text) => output.write(text), sensors, {
    hasDevices: Boolean(devices),
    euler,
    windowUs: windowOf(options),
  });
  return {
    add: (sample, device) => writer.add(sample, device),
    flush: () => undefined,
    end: () => writer.end(),
  };
}

/** The columns are known only at the end, so until then the samples wait in a temporary file. */
function openSpooled(options: SinkOptions, source: Source): SampleSink {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-"));
  const path = join(folder, "samples");
  const file = new FileSink(path);
  const sensors = new Set<SensorName>();
  return {
    add(sample) {
      sensors.add(sample.sensor);
      file.writeText(`${JSON.stringify(sample)}\n`);
    },
    flush: () => undefined,
    async end() {
      try {
        file.close();
        if (sensors.size === 0) return;
        const wide = openWide(options, { ...source, sensors: [...sensors] });
        for await (const line of createInterface({ input: createReadStream(path) })) {
          wide.add(JSON.parse(line) as Sample);
          if (output.isFull) await output.drained();
        }
        await wide.end();
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}

export function openSamples(options: SinkOptions, source: Source): SampleSink {
  if (options.format === "mcap") return openMcap(options, source);
  if (options.format === "wide")
    return (source.sensors.length > 0 ? openWide : openSpooled)(options, source);
  const lines = new SampleLines(options, source.devices);
  return {
    add: (sample, device) => lines.add(sample, device),
    flush: () => lines.flush(),
    end: () => lines.flush(),
  };
}
