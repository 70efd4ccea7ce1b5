// What a stream of samples and events amounts to, for the end of `decode` and `read`.

import type {
  DeviceEvent,
  DiscardReason,
  ProductId,
  Sample,
  SensorName,
  Statistics,
} from "../../../host/index.js";
import { counted, formatTable } from "./table.js";

export const DISCARD_TEXT: Record<DiscardReason, string> = {
  deadBus: "read of all ones, as from a dead bus",
  badLength: "transfer of impossible length",
  badChannel: "transfer on an unknown channel",
  oversize: "cargo too large to hold",
  orphan: "continuation with no start",
  cutOff: "cut-off transfer",
  unknownReport: "unknown report",
  shortReport: "cut-off report",
  badFrame: "serial frame of the wrong length",
  noise: "stray serial data",
  stale: "report from before the start",
};

const MODELS: Record<number, string> = {
  10003608: "BNO080",
  10004148: "BNO085",
  10004563: "BNO086",
};

export function modelOf(ids: ProductId[]): string {
  return ids.map(({ partNumber }) => MODELS[partNumber]).find(Boolean) ?? "BNO08x";
}

export function describeDevice(ids: ProductId[]): string {
  const main = ids.find(({ partNumber }) => partNumber in MODELS) ?? ids[0];
  if (main === undefined) return "unknown (it sent no product id)";
  return `${modelOf(ids)}, part ${main.partNumber}, version ${main.version}, build ${main.buildNumber}`;
}

export function describeBias(rate: number): string {
  const degrees = ((rate * 180) / Math.PI).toFixed(1);
  return `the gyroscope reads a steady ${degrees}°/s about the vertical: unless the chip is on a turntable, that is bias and the heading will drift, so run \`tickwork calibrate\``;
}

interface Tally {
  count: number;
  suspect: number;
  lastUs: number | null;
  /** The time between neighbours, summed, and how many pairs that is. */
  spanUs: number;
  intervals: number;
}

/** More than a hub has. It bounds what a damaged capture can make this hold. */
const MOST_PRODUCT_IDS = 16;

export class Summary {
  readonly productIds: ProductId[] = [];
  sampleCount = 0;
  private readonly tallies = new Map<SensorName, Tally>();
  private readonly faults = new Map<string, { count: number; bytes: number }>();
  private resets = 0;
  private readTimes = 0;

  addSample({ sensor, timeUs, suspect, hasReadTime }: Sample): void {
    let tally = this.tallies.get(sensor);
    if (tally === undefined)
      this.tallies.set(
        sensor,
        (tally = { count: 0, suspect: 0, lastUs: null, spanUs: 0, intervals: 0 }),
      );
    this.sampleCount++;
    tally.count++;
    if (suspect) tally.suspect++;
    // A thermometer is only ever read.
    if (hasReadTime && sensor !== "temperature") this.readTimes++;
    // Times run backwards where captures have been joined end to end.
    if (timeUs !== null && tally.lastUs !== null && timeUs >= tally.lastUs) {
      tally.spanUs += timeUs - tally.lastUs;
      tally.intervals++;
    }
    tally.lastUs = timeUs;
  }

  addEvent(event: DeviceEvent): void {
    if (event.kind === "reset") this.resets++;
    if (event.kind === "transportError") this.addFault(`transport error ${event.code}`);
    if (event.kind === "stalled") this.addFault("stall");
    if (event.kind === "disconnected") this.addFault("disconnection");
    if (event.kind !== "productId" || this.productIds.length === MOST_PRODUCT_IDS) return;
    const { productId } = event;
    if (!this.productIds.some(({ partNumber }) => partNumber === productId.partNumber))
      this.productIds.push(productId);
  }

  addFault(text: string, count = 1, bytes = 0): void {
    const before = this.faults.get(text) ?? { count: 0, bytes: 0 };
    this.faults.set(text, { count: before.count + count, bytes: before.bytes + bytes });
  }

  describe({ sensors, discards }: Statistics): string {
    for (const [reason, { count, bytes }] of Object.entries(discards)) {
      if (count > 0 && reason !== "stale")
        this.addFault(DISCARD_TEXT[reason as DiscardReason], count, bytes);
    }
    const faults = [...this.faults].map(
      ([text, { count, bytes }]) =>
        `${count} × ${text}${bytes > 0 ? ` (${counted(bytes, "byte")})` : ""}`,
    );
    const rows = [...this.tallies].map(([sensor, { count, suspect, spanUs, intervals }]) => [
      ...[sensor, count, spanUs > 0 ? (1e6 * intervals) / spanUs : null],
      ...[sensors[sensor]?.lost ?? 0, suspect],
    ]);
    const lost = Object.values(sensors).reduce((sum, sensor) => sum + sensor.lost, 0);
    const estimated = [...this.tallies.keys()].filter((sensor) => sensors[sensor]?.lostIsEstimate);
    return [
      `samples: ${this.sampleCount}, lost: ${lost}, resets: ${this.resets}`,
      `faults: ${faults.length > 0 ? faults.join("; ") : "none"}`,
      ...(rows.length > 0
        ? [formatTable(["sensor", "samples", "rate (Hz)", "lost", "suspect"], rows)]
        : []),
      ...(estimated.length > 0 ? [`lost is an estimate for ${estimated.join(", ")}`] : []),
      ...(this.readTimes > 0
        ? [`${counted(this.readTimes, "sample")} dated by the read, for want of a matching edge`]
        : []),
    ].join("\n");
  }
}
