import {
  Bno08xDecoder,
  type Bno08xDecoderOptions,
  type DeviceEvent,
  type Sample,
} from "../../../../../host/index.js";
import { hex } from "./bytes.js";

export const BUILDS = [
  { build: "SIMD", scalar: false },
  { build: "scalar", scalar: true },
];

/** A decoder, and all that it has given. */
export class Decoding {
  readonly samples: Sample[] = [];
  readonly events: DeviceEvent[] = [];
  readonly decoder: Bno08xDecoder;

  constructor(options: Bno08xDecoderOptions = {}) {
    this.decoder = new Bno08xDecoder({
      ...options,
      onSample: (sample) => this.samples.push(sample),
      onEvent: (event) => this.events.push(event),
    });
  }

  /** The reason for each discard. */
  get faults(): string[] {
    return this.events.flatMap((event) => (event.kind === "discarded" ? [event.reason] : []));
  }

  feed(timeUs: number | null, ...transfers: (string | Uint8Array)[]): this {
    for (const each of transfers)
      this.decoder.transfer(typeof each === "string" ? hex(each) : each, timeUs);
    this.decoder.flush();
    return this;
  }
}
