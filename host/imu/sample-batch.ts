import { NO_ACCURACY, SAMPLE_LAYOUT, SampleFlag } from "../generated/sensing.js";
import { type SensorName, type SensorRow, SENSORS } from "../generated/sensors.js";
import { DETAILS, type Sample, type SensorDetails } from "./sample.js";

const RECORD_BYTES = SAMPLE_LAYOUT.SIZE_BYTES;

const [X_AT, Y_AT, Z_AT, W_AT, FIFTH_AT] = [0, 1, 2, 3, 4].map(
  (slot) => SAMPLE_LAYOUT.x + 4 * slot,
) as [number, number, number, number, number];

type Literal = (view: DataView, address: number) => object;

/** The commonest values are made as literals, which is quicker than adding fields by name. */
const LITERALS = new Map<string, Literal>([
  [
    "x0 y1 z2",
    (view, address) => ({
      x: view.getFloat32(address + X_AT, true),
      y: view.getFloat32(address + Y_AT, true),
      z: view.getFloat32(address + Z_AT, true),
    }),
  ],
  [
    "w3 x0 y1 z2",
    (view, address) => ({
      w: view.getFloat32(address + W_AT, true),
      x: view.getFloat32(address + X_AT, true),
      y: view.getFloat32(address + Y_AT, true),
      z: view.getFloat32(address + Z_AT, true),
    }),
  ],
  [
    "w3 x0 y1 z2 headingAccuracy4",
    (view, address) => ({
      w: view.getFloat32(address + W_AT, true),
      x: view.getFloat32(address + X_AT, true),
      y: view.getFloat32(address + Y_AT, true),
      z: view.getFloat32(address + Z_AT, true),
      headingAccuracy: view.getFloat32(address + FIFTH_AT, true),
    }),
  ],
]);

/** Finds a literal by the names and slots of the fields, if each is a plain number. */
function literalFor({ fields }: SensorRow): Kind["literal"] {
  if (fields.some(({ count, step }) => (count ?? step) !== undefined)) return undefined;
  return LITERALS.get(fields.map(({ name, slot }) => `${name}${slot}`).join(" "));
}

interface Kind extends Pick<SensorRow, "id" | "fields"> {
  name: SensorName;
  literal: Literal | undefined;
  /** The first slot after the report's own values. */
  extraSlot: number;
  details: ((values: never, extra: (index: number) => number) => object) | undefined;
}

const KINDS: Kind[] = [];
for (const [name, row] of Object.entries(SENSORS) as [SensorName, SensorRow][]) {
  const extraSlot = row.fields.reduce(
    (sum, { slot, count = 1 }) => sum + (slot === "microseconds" ? 0 : count),
    0,
  );
  const details = DETAILS[name as keyof SensorDetails];
  const { id, fields } = row;
  KINDS[id] = { id, fields, name, literal: literalFor(row), extraSlot, details };
}

function timeAt(view: DataView, address: number): number {
  return view.getInt32(address + 4, true) * 2 ** 32 + view.getUint32(address, true);
}

export function sensorWithId(id: number): SensorName | undefined {
  return KINDS[id]?.name;
}

/**
 * A run of samples, read in place from the core's memory with no allocation. It is valid only
 * during the callback that it is given to. `sample` makes an object that can be kept.
 */
export class SampleBatch {
  length = 0;
  /** @internal Whether a read time is the exception, which a sample object then shows. */
  expectsEdges = false;
  private start = 0;

  /** @internal */
  constructor(private readonly view: DataView) {}

  /** @internal */
  moveTo(address: number, length: number): this {
    this.start = address;
    this.length = length;
    return this;
  }

  /** @internal */
  copyRecords(): Uint8Array<ArrayBuffer> {
    const { buffer, byteOffset } = this.view;
    return new Uint8Array(buffer, byteOffset + this.start, this.length * RECORD_BYTES).slice();
  }

  sensor(index: number): SensorName {
    return this.kind(index).name;
  }

  /** NaN if the source has no times. */
  timeUs(index: number): number {
    return this.flags(index) & SampleFlag.Untimed ? NaN : timeAt(this.view, this.address(index));
  }

  /** Counts the sensor's samples, lost ones included, so a gap shows as a jump. */
  sampleNumber(index: number): number {
    return this.view.getUint32(this.address(index) + SAMPLE_LAYOUT.index, true);
  }

  /** From 0 (unreliable) to 3 (high), or NaN if the report has none. */
  accuracy(index: number): number {
    const accuracy = this.byte(index, SAMPLE_LAYOUT.accuracy);
    return accuracy === NO_ACCURACY ? NaN : accuracy;
  }

  /** Whether it was probably corrupted on the bus. */
  isSuspect(index: number): boolean {
    return (this.flags(index) & SampleFlag.Suspect) !== 0;
  }

  /** Whether its time was worked out from when it was read, with no interrupt edge to confirm it. */
  hasReadTime(index: number): boolean {
    return (this.flags(index) & SampleFlag.ReadTime) !== 0;
  }

  /** Slots 0 to 2 are x, y and z, and slot 3 is a quaternion's w. The manual lists the rest. */
  value(index: number, slot: number): number {
    return this.view.getFloat32(this.address(index) + SAMPLE_LAYOUT.x + 4 * slot, true);
  }

  sample(index: number): Sample {
    const { view } = this;
    const address = this.address(index);
    const kind = KINDS[view.getUint8(address + SAMPLE_LAYOUT.reportId)] as Kind;
    const flags = view.getUint8(address + SAMPLE_LAYOUT.flags);
    const sequence = view.getUint8(address + SAMPLE_LAYOUT.sequence);
    const accuracy = view.getUint8(address + SAMPLE_LAYOUT.accuracy);
    const values = kind.literal?.(view, address) ?? this.values(index, kind);
    const sample: Record<string, unknown> = {
      sensor: kind.name,
      reportId: kind.name === "rvc" || flags & SampleFlag.NoReport ? null : kind.id,
      timeUs: flags & SampleFlag.Untimed ? null : timeAt(view, address),
      sequence: flags & SampleFlag.Unnumbered ? null : sequence,
      accuracy: accuracy === NO_ACCURACY ? null : accuracy,
      values,
    };
    if (kind.details) sample.details = this.details(index, kind, values);
    if (flags & SampleFlag.Suspect) sample.suspect = true;
    if (flags & SampleFlag.ReadTime && this.expectsEdges) sample.hasReadTime = true;
    return sample as unknown as Sample;
  }

  /** Apart, because a closure in `sample` would cost every call of it an allocation. */
  private details(index: number, { details, extraSlot }: Kind, values: object): unknown {
    return details?.(values as never, (extra) => this.value(index, extraSlot + extra));
  }

  private values(index: number, kind: Kind): object {
    const values: Record<string, number | number[]> = {};
    for (const { name, slot, count, step } of kind.fields) {
      if (slot === "microseconds") {
        values[name] = this.view.getUint32(this.address(index) + SAMPLE_LAYOUT.microseconds, true);
      } else if (count !== undefined) {
        values[name] = Array.from({ length: count }, (_, place) => this.value(index, slot + place));
      } else if (step !== undefined) {
        values[name] =
          (Math.round((this.value(index, slot) * step[1]) / step[0]) * step[0]) / step[1];
      } else {
        values[name] = this.value(index, slot);
      }
    }
    return values;
  }

  private address(index: number): number {
    if (!(index >= 0 && index < this.length))
      throw new RangeError(`the batch has no sample ${index}`);
    return this.start + index * RECORD_BYTES;
  }

  private byte(index: number, offset: number): number {
    return this.view.getUint8(this.address(index) + offset);
  }

  private flags(index: number): number {
    return this.byte(index, SAMPLE_LAYOUT.flags);
  }

  private kind(index: number): Kind {
    return KINDS[this.byte(index, SAMPLE_LAYOUT.reportId)] as Kind;
  }
}
