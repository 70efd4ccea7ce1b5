import { BridgeCall } from "../../generated/modules.js";
import { Status } from "../../generated/base.js";
import {
  HUB_COUNTERS_LAYOUT,
  HUB_ERROR_LAYOUT,
  METADATA_LAYOUT,
  Oscillator,
  PRODUCT_ID_LAYOUT,
} from "../../generated/drivers.js";
import { type ProductId, readProductId } from "../events.js";
import { enumName, type SensorName } from "../sample.js";
import type { Driver, Outcome } from "../bridge.js";
import { sensorId } from "../names.js";

/** The source of a BNO08x's clock. */
export type OscillatorName = Uncapitalize<keyof typeof Oscillator> | "unknown";

/** What a sensor says of itself. What its record's revision lacks is null. */
export interface SensorMetadata {
  /** In the report's unit. */
  range: number;
  resolution: number;
  currentMilliamps: number;
  shortestPeriodUs: number;
  longestPeriodUs: number | null;
  revision: number;
  /** The Q points of the data, of the bias or accuracy, and of a change threshold. */
  dataQ: number | null;
  secondQ: number | null;
  thresholdQ: number | null;
  fifoMaximum: number;
  fifoReserved: number;
  batchEntryBytes: number;
  vendor: string;
}

/** One entry of the device's own list. Severity 0 is the worst. */
export type HubError = Record<
  "severity" | "sequence" | "source" | "error" | "module" | "code",
  number
>;

/** The device's own counts of one sensor's samples. */
export type HubCounters = Record<"offered" | "accepted" | "on" | "attempted", number>;

function readFields<Result>(
  layout: Record<string, number>,
  read: (offset: number) => number,
): Result {
  const fields = Object.entries(layout).filter(([name]) => name !== "SIZE_BYTES");
  return Object.fromEntries(fields.map(([name, offset]) => [name, read(offset)])) as Result;
}

function readMetadata({ core, address }: Outcome): SensorMetadata {
  type Field = keyof typeof METADATA_LAYOUT;
  const float = (field: Field) => core.view.getFloat64(address + METADATA_LAYOUT[field], true);
  const integer = (field: Field) => core.view.getInt32(address + METADATA_LAYOUT[field], true);
  const optional = (value: number) => (value < 0 ? null : value);
  const vendor = integer("vendor");
  return {
    range: float("range"),
    resolution: float("resolution"),
    currentMilliamps: float("currentMilliamps"),
    shortestPeriodUs: float("shortestPeriodUs"),
    longestPeriodUs: optional(float("longestPeriodUs")),
    revision: integer("revision"),
    dataQ: optional(integer("dataQ")),
    secondQ: optional(integer("secondQ")),
    thresholdQ: optional(integer("thresholdQ")),
    fifoMaximum: integer("fifoMaximum"),
    fifoReserved: integer("fifoReserved"),
    batchEntryBytes: integer("batchEntryBytes"),
    vendor: String.fromCharCode(...core.bytes.subarray(vendor, vendor + integer("vendorLength"))),
  };
}

/** What the device says about itself. */
export class Diagnostics {
  /** @internal */
  constructor(private readonly bridge: Driver) {}

  productIds(): Promise<ProductId[]> {
    return this.bridge.request({
      action: "read the product ids",
      call: BridgeCall.ReadProductIds,
      read: ({ core, address, count }) =>
        Array.from({ length: count }, (_, index) =>
          readProductId(core, address + index * PRODUCT_ID_LAYOUT.SIZE_BYTES),
        ),
    });
  }

  /** From then on, a vector or quaternion is decoded with the Q points that the device gives. */
  async metadata(sensor: SensorName): Promise<SensorMetadata> {
    const action = `read the metadata of ${sensor}`;
    return this.bridge.request({
      action,
      call: BridgeCall.ReadMetadata,
      values: [sensorId(sensor)],
      read: readMetadata,
    });
  }

  /** Null where none was ever written, as on most boards. */
  serialNumber(): Promise<number | null> {
    return this.bridge.request({
      action: "read the serial number",
      call: BridgeCall.ReadSerialNumber,
      tolerates: Status.Empty,
      read: ({ status, count }) => (status === Status.Ok ? count : null),
    });
  }

  errors(): Promise<HubError[]> {
    return this.bridge.request({
      action: "read the error list",
      call: BridgeCall.ReadErrors,
      read: ({ core, address, count }) =>
        Array.from({ length: count }, (_, index) =>
          readFields<HubError>(HUB_ERROR_LAYOUT, (offset) =>
            core.view.getUint8(address + index * HUB_ERROR_LAYOUT.SIZE_BYTES + offset),
          ),
        ),
    });
  }

  /** The device's own counts of one sensor's samples. */
  async counters(sensor: SensorName): Promise<HubCounters> {
    return this.bridge.request({
      action: `read the counters of ${sensor}`,
      call: BridgeCall.ReadCounters,
      values: [sensorId(sensor)],
      read: ({ core, address }) =>
        readFields<HubCounters>(HUB_COUNTERS_LAYOUT, (offset) => core.uint32(address + offset)),
    });
  }

  async clearCounters(sensor: SensorName): Promise<void> {
    return this.bridge.request({
      action: `clear the counters of ${sensor}`,
      call: BridgeCall.ClearCounters,
      values: [sensorId(sensor)],
    });
  }

  oscillator(): Promise<OscillatorName> {
    return this.bridge.request({
      action: "read the oscillator type",
      call: BridgeCall.ReadOscillator,
      read: ({ count }) => enumName(Oscillator, count) ?? "unknown",
    });
  }
}
