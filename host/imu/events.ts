import { Status } from "../generated/base.js";
import { PRODUCT_ID_LAYOUT, ResetCause } from "../generated/drivers.js";
import { Discard, HUB_EVENT_LAYOUT, HubEventKind } from "../generated/sensing.js";
import type { WasmModule } from "../runtime/wasm-module.js";
import { enumName, type SensorName } from "./sample.js";
import { sensorWithId } from "./sample-batch.js";

/** Why bytes from a device were thrown away. */
export type DiscardReason = Uncapitalize<keyof typeof Discard>;

/** One part of the hub's software. */
export interface ProductId {
  partNumber: number;
  version: string;
  buildNumber: number;
  /** Only the first part has one other than `none`. */
  resetCause: Uncapitalize<keyof typeof ResetCause>;
}

/** What a device does besides sending samples. */
export type DeviceEvent = { timeUs: number } &
  /** Bytes were thrown away. In a flood, some are only counted. */
  (
    | { kind: "discarded"; reason: DiscardReason; byteCount: number; line: number }
    /** The device has restarted. */
    | { kind: "reset" }
    /** The device has refused a write. */
    | { kind: "transportError"; code: number }
    | { kind: "productId"; productId: ProductId }
    /** The device has granted or changed a rate. */
    | { kind: "rate"; sensor: SensorName; periodUs: number; batchUs: number }
    /** A flush has ended. */
    | { kind: "flushed"; sensor: SensorName }
    /** A sensor has fallen silent, and a query has not ended the silence. */
    | { kind: "stalled"; sensor: SensorName }
    /** The bus keeps failing, or the device does not start. */
    | { kind: "disconnected"; status: Status }
    /** What was set is in force again. */
    | { kind: "recovered" }
    /** A still raw chip seems to turn about the vertical at `rate`, in rad/s. */
    | { kind: "biased"; rate: number }
  );

export function readProductId(module: WasmModule, address: number): ProductId {
  const field = (name: keyof typeof PRODUCT_ID_LAYOUT) =>
    module.uint32(address + PRODUCT_ID_LAYOUT[name]);
  return {
    partNumber: field("partNumber"),
    version: `${field("major")}.${field("minor")}.${field("patch")}`,
    buildNumber: field("buildNumber"),
    resetCause: enumName(ResetCause, field("resetCause")) ?? "other",
  };
}

/** Null for an event that means nothing outside the core. */
export function readEvent(module: WasmModule, address: number): DeviceEvent | null {
  const timeUs = module.int64(address + HUB_EVENT_LAYOUT.timeUs);
  const words = address + HUB_EVENT_LAYOUT.word0;
  const word = (index: number) => module.uint32(words + 4 * index);
  const sensor = sensorWithId(word(0));
  const kind: HubEventKind = module.uint32(address + HUB_EVENT_LAYOUT.kind);
  switch (kind) {
    case HubEventKind.Discarded:
      return {
        kind: "discarded",
        timeUs,
        reason: enumName(Discard, word(0)) ?? "noise",
        byteCount: word(1),
        line: word(2),
      };
    case HubEventKind.Reset:
      return { kind: "reset", timeUs };
    case HubEventKind.TransportError:
      return { kind: "transportError", timeUs, code: word(0) };
    case HubEventKind.ProductId:
      return { kind: "productId", timeUs, productId: readProductId(module, words) };
    case HubEventKind.Feature:
      return sensor ? { kind: "rate", timeUs, sensor, periodUs: word(1), batchUs: word(2) } : null;
    case HubEventKind.Flushed:
      return sensor ? { kind: "flushed", timeUs, sensor } : null;
    case HubEventKind.Stalled:
      return sensor ? { kind: "stalled", timeUs, sensor } : null;
    case HubEventKind.Disconnected:
      return { kind: "disconnected", timeUs, status: word(0) };
    case HubEventKind.Recovered:
      return { kind: "recovered", timeUs };
    case HubEventKind.Biased:
      return { kind: "biased", timeUs, rate: module.view.getFloat32(words, true) };
    case HubEventKind.Advertised:
      return null;
  }
}
