import {
  type EulerAngles,
  type EulerOptions,
  Frame,
  type Sample,
  type SensorName,
  toEuler,
} from "../../../host/index.js";
import { printable } from "../io/printable.js";
import { LineForm } from "./line-form.js";
import { csvCell } from "./table.js";
import { TextBuffer } from "./text-buffer.js";

export interface AngleFlags {
  euler?: boolean;
  frame: "enu" | "ned";
}

export interface SampleFormatOptions extends AngleFlags {
  format: "table" | "csv" | "jsonl" | "json" | "wide" | "mcap";
}

type Value = number | number[];
type Values = Record<string, Value>;

/** Other values, of the rarer reports, share the last column as `name=value` pairs. */
const CSV_VALUES = ["w", "x", "y", "z", "headingAccuracy", "yaw", "pitch", "roll"];
const CSV_HEADING = `sensor,reportId,timeUs,sequence,accuracy,suspect,${CSV_VALUES.join(",")},other`;
const TIME_WIDTH = 12;
const SENSOR_WIDTH = 20;
const TABLE_HEADING = `${"time (s)".padStart(TIME_WIDTH)}  ${"sensor".padEnd(SENSOR_WIDTH)}  seq  acc  values`;

function addCell(text: TextBuffer, value: Value | null | undefined): void {
  text.add(",");
  if (typeof value === "number") text.number(value);
  else if (value) text.add(value.join(","));
}

function addCsvRow(text: TextBuffer, sample: Sample, values: Values): void {
  text.add(sample.sensor);
  addCell(text, sample.reportId);
  addCell(text, sample.timeUs);
  addCell(text, sample.sequence);
  addCell(text, sample.accuracy);
  text.add(sample.suspect ? ",true" : ",");
  const cells = new Array<Value | undefined>(CSV_VALUES.length);
  let other = "";
  for (const name in values) {
    const value = values[name] as Value;
    const column = CSV_VALUES.indexOf(name);
    if (column >= 0) cells[column] = value;
    else other += `${other && " "}${name}=${Array.isArray(value) ? value.join("|") : value}`;
  }
  for (const cell of cells) addCell(text, cell);
  text.add(",").add(other);
}

function addTableValue(text: TextBuffer, name: string, value: Value, isMeasured: boolean): void {
  text.add("  ").add(name).add(" ");
  if (typeof value !== "number") text.add(value.join(","));
  else if (name === "yaw" || name === "pitch" || name === "roll") text.fixed(value, 2, 7).add("°");
  else if (isMeasured && !name.endsWith("Us")) text.fixed(value, 4, 8);
  else text.number(value);
}

/** In a column three wide. */
function addByte(text: TextBuffer, value: number | null): void {
  if (value === null) text.pad(4).add("-");
  else text.pad(value < 10 ? 4 : value < 100 ? 3 : 2).number(value);
}

function addTableRow(text: TextBuffer, sample: Sample, values: Values): void {
  const { sensor, timeUs } = sample;
  if (timeUs === null) text.pad(TIME_WIDTH - 1).add("-");
  else text.fixed(timeUs / 1e6, 6, TIME_WIDTH);
  text.add("  ").add(sensor);
  text.pad(SENSOR_WIDTH - sensor.length);
  addByte(text, sample.sequence);
  addByte(text, sample.accuracy);
  const isMeasured = ("x" in values && !sensor.startsWith("raw")) || "value" in values;
  for (const name in values) addTableValue(text, name, values[name] as Value, isMeasured);
  if ("details" in sample && sensor !== "rvc")
    text.add("  ").add(JSON.stringify(sample.details).replaceAll('"', ""));
  if (sample.suspect) text.add("  SUSPECT");
  if (sample.hasReadTime && sensor !== "temperature") text.add("  READ TIME");
}

export function angleOptions({ frame }: AngleFlags): EulerOptions {
  return { degrees: true, frame: frame === "ned" ? Frame.NorthEastDown : Frame.EastNorthUp };
}

/** The sample, with its angles in degrees if they are wanted and it is a quaternion. */
export function withAngles(sample: Sample, flags: AngleFlags): Sample & { euler?: EulerAngles } {
  if (!flags.euler || !("w" in sample.values)) return sample;
  return { ...sample, euler: toEuler(sample.values, angleOptions(flags)) };
}

/** Gathers samples as lines, after a heading, until it is flushed. */
export class SampleLines {
  private readonly text = new TextBuffer();
  private hasBegun = false;
  private readonly isJson: boolean;
  /** For samples with a report id, and for those of raw chips, which have none. */
  private readonly reportedForms = new Map<SensorName, LineForm | null>();
  private readonly unreportedForms = new Map<SensorName, LineForm | null>();
  private readonly lineOf = (sample: Sample) => this.addLine(new TextBuffer(), sample).take();
  /** Of the column `device`, if there is one. */
  private readonly deviceWidth: number;

  constructor(
    private readonly options: SampleFormatOptions,
    private readonly devices?: string[],
  ) {
    this.isJson = options.format === "jsonl" || options.format === "json";
    this.deviceWidth = Math.max("device".length, ...(devices ?? []).map(({ length }) => length));
  }

  add(plain: Sample, device = ""): void {
    const { text, options } = this;
    const sample = withAngles(plain, options);
    if (!this.hasBegun && !this.isJson) {
      this.addDevice("device");
      text.add(options.format === "csv" ? CSV_HEADING : TABLE_HEADING).add("\n");
    }
    this.hasBegun = true;
    if (this.devices && this.isJson)
      return void text.add(printable(`${JSON.stringify({ device, ...sample })}\n`));
    this.addDevice(device);
    const form = sample === plain ? this.formOf(sample) : null;
    if (form) form.add(text, sample);
    else this.addLine(text, sample);
  }

  flush(): void {
    this.text.print();
  }

  private addLine(text: TextBuffer, sample: Sample & { euler?: EulerAngles }): TextBuffer {
    const values = (sample.euler ? { ...sample.values, ...sample.euler } : sample.values) as Values;
    if (this.isJson) text.add(JSON.stringify(sample));
    else if (this.options.format === "csv") addCsvRow(text, sample, values);
    else addTableRow(text, sample, values);
    return text.add("\n");
  }

  private formOf(sample: Sample): LineForm | null {
    const isPlain = !sample.suspect && !sample.hasReadTime && !("details" in sample);
    if (!isPlain || this.options.format === "table") return null;
    const forms = sample.reportId === null ? this.unreportedForms : this.reportedForms;
    let form = forms.get(sample.sensor);
    if (form === undefined)
      forms.set(sample.sensor, (form = LineForm.of(sample, this.isJson, this.lineOf)));
    return form;
  }

  private addDevice(name: string): void {
    if (!this.devices) return;
    const cell =
      this.options.format === "csv" ? `${csvCell(name)},` : `${name.padEnd(this.deviceWidth)}  `;
    this.text.add(printable(cell));
  }
}

/** Returns a function that prints one sample, after a heading if it is the first. */
export function samplePrinter(options: SampleFormatOptions): (sample: Sample) => void {
  const lines = new SampleLines(options);
  return (sample) => {
    lines.add(sample);
    lines.flush();
  };
}
