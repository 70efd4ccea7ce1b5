import { refuse } from "../../checks.js";
import { type TimeRow, TimeRows } from "../../formats/time-rows.js";
import { SENSORS } from "../../generated/sensors.js";
import { type EulerOptions, toEuler } from "../../math/index.js";
import { sensorId } from "../names.js";
import type { Sample, SensorName } from "../sample.js";

/** Options for a `WideWriter`. */
export interface WideOptions {
  /** Adds a first column, `device`. */
  hasDevices?: boolean;
  /** Adds yaw, pitch and roll to each quaternion. */
  euler?: EulerOptions;
  /** How far out of order samples may come. The default is 250 ms. */
  windowUs?: number;
}

type Values = Record<string, number | number[]>;

/** Writes samples as CSV, with a row for each time and a column for each value. */
export class WideWriter {
  private readonly columns = new Map<SensorName, string[]>();
  private readonly rows: TimeRows<Sample>;

  constructor(
    private readonly write: (text: string) => void,
    sensors: readonly SensorName[],
    private readonly options: WideOptions = {},
  ) {
    for (const sensor of sensors) {
      sensorId(sensor);
      const names = SENSORS[sensor].fields.map(({ name }) => name);
      this.columns.set(
        sensor,
        options.euler && names.includes("w") ? [...names, "yaw", "pitch", "roll"] : names,
      );
    }
    const titles = [...this.columns].flatMap(([sensor, names]) =>
      names.map((name) => `${sensor}_${name}`),
    );
    write(
      `${[...(options.hasDevices ? ["device"] : []), "timeUs", ...titles, "suspect"].join()}\n`,
    );
    this.rows = new TimeRows((row) => this.writeRow(row), options.windowUs);
  }

  add(sample: Sample, device?: string): void {
    if (!this.columns.has(sample.sensor)) refuse(`there are no columns for ${sample.sensor}`);
    this.rows.add(sample.timeUs, device, sample.sensor, sample);
  }

  /** Writes the rows that were waiting for late samples. */
  end(): void {
    this.rows.flush();
  }

  private writeRow({ timeUs, device = "", parts }: TimeRow<Sample>): void {
    const { hasDevices, euler } = this.options;
    let text = hasDevices
      ? `${/[",\r\n]/.test(device) ? `"${device.replaceAll('"', '""')}"` : device},`
      : "";
    text += timeUs ?? "";
    for (const [sensor, names] of this.columns) {
      const own = parts.get(sensor)?.values;
      const values = (euler && own && "w" in own ? { ...own, ...toEuler(own, euler) } : own) as
        Values | undefined;
      for (const name of names) {
        const value = values?.[name] ?? "";
        text += `,${Array.isArray(value) ? value.join("|") : value}`;
      }
    }
    const suspects = [...parts.values()]
      .filter(({ suspect }) => suspect)
      .map(({ sensor }) => sensor);
    this.write(`${text},${suspects.join(" ")}\n`);
  }
}
