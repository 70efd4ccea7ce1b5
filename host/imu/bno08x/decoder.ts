import { TickworkError } from "../../errors.js";
import type { SerialProtocol } from "../../formats/capture/sink.js";
import { InputKind, SERIAL_PIECE_BYTES } from "../../generated/modules.js";
import { Status } from "../../generated/base.js";
import { type BuildChoice, compileEmbedded } from "../../runtime/embedded.js";
import { RingView } from "../../runtime/ring-view.js";
import { WasmModule } from "../../runtime/wasm-module.js";
import { scalar, simd } from "../../wasm/decoder.js";
import { type DeviceEvent, readEvent } from "../events.js";
import type { Sample } from "../sample.js";
import { SampleBatch } from "../sample-batch.js";
import { readStatistics, type Statistics } from "../statistics.js";
import { TransferBatch } from "./transfer-batch.js";

/** Where a `Bno08xDecoder` sends its results, in order. */
export interface Bno08xDecoderOptions extends BuildChoice {
  onSample?: (sample: Sample) => void;
  /** The same samples, in place and with no allocation. */
  onBatch?: (batch: SampleBatch) => void;
  /** Events have time 0 where the input has no times. */
  onEvent?: (event: DeviceEvent) => void;
  /** For logs that leave out the I2C header read, in which a cargo starts with a continuation. */
  toleratesMissingHeaders?: boolean;
}

interface DecoderExports {
  decode(offset: number, endOffset: number): number;
  tolerateMissingHeaders(tolerates: number): void;
  inputAddress(): number;
  samplesAddress(): number;
  eventsAddress(): number;
  eventPlacesAddress(): number;
  journalAddress(): number;
  tracksAddress(): number;
}

const NO_BYTES = new Uint8Array(0);

/**
 * Turns one BNO08x's bytes into samples, with the decoder that the driver uses. Input is gathered
 * and decoded in batches: call `flush` to have the results so far, and `end` after the last.
 */
export class Bno08xDecoder {
  private readonly module: WasmModule<DecoderExports>;
  private readonly input: number;
  private readonly samples: RingView;
  private readonly events: RingView;
  private readonly batch: SampleBatch;
  private readonly eventPlaces: number;
  private readonly pending = new TransferBatch();
  private isDelivering = false;

  constructor(private readonly options: Bno08xDecoderOptions = {}) {
    const module = (this.module = new WasmModule<DecoderExports>(
      compileEmbedded({ simd, scalar }, options),
    ));
    module.start();
    module.exports.tolerateMissingHeaders(options.toleratesMissingHeaders ? 1 : 0);
    this.input = module.exports.inputAddress();
    this.samples = new RingView(module, module.exports.samplesAddress());
    this.events = new RingView(module, module.exports.eventsAddress());
    this.eventPlaces = module.exports.eventPlacesAddress();
    this.batch = new SampleBatch(module.view);
  }

  /** One SHTP transfer, header first. `timeUs` is that of its interrupt edge; `line` names it in events. */
  transfer(bytes: Uint8Array, timeUs: number | null = null, line = 0): void {
    while (!this.pending.add(bytes, timeUs, line)) this.flush();
  }

  /** Bytes from a serial line, split anywhere. */
  serial(
    protocol: SerialProtocol,
    bytes: Uint8Array,
    timeUs: number | null = null,
    line = 0,
  ): void {
    const kind = protocol === "uart-rvc" ? InputKind.UartRvc : InputKind.UartShtp;
    for (let start = 0; start < bytes.length; start += SERIAL_PIECE_BYTES) {
      this.add(kind, bytes.subarray(start, start + SERIAL_PIECE_BYTES), timeUs, line);
    }
  }

  /** Decodes many transfers at once, after any input that was waiting. */
  decode(transfers: TransferBatch): void {
    this.flush();
    this.run(transfers.bytes);
  }

  /** Decodes the input that has been gathered so far. */
  flush(): void {
    if (this.isDelivering) {
      throw new TickworkError(Status.Misuse, "a decoder cannot be run from its own callback");
    }
    if (this.pending.isEmpty) return;
    const { bytes } = this.pending;
    this.pending.clear();
    this.run(bytes);
  }

  /** Flushes, and reports whatever is still incomplete as cut off. `line` is the input's last. */
  end(line = 0): void {
    this.add(InputKind.End, NO_BYTES, null, line);
    this.flush();
  }

  statistics(): Statistics {
    const { exports } = this.module;
    return readStatistics(this.module, exports.journalAddress(), exports.tracksAddress());
  }

  private add(kind: InputKind, bytes: Uint8Array, timeUs: number | null, line: number): void {
    while (!this.pending.addPiece(kind, bytes, timeUs, line)) this.flush();
  }

  private run(input: Uint8Array): void {
    const { module } = this;
    module.bytes.set(input, this.input);
    this.isDelivering = true;
    try {
      for (let offset = 0; offset < input.length;) {
        offset = module.exports.decode(offset, input.length);
        this.deliver();
      }
    } finally {
      this.isDelivering = false;
    }
  }

  /** Samples and events, in the order in which they came. */
  private deliver(): void {
    const { module, events } = this;
    const { onEvent } = this.options;
    let start = 0;
    for (let index = 0; onEvent && index < events.length; index++) {
      const place = module.view.getUint16(this.eventPlaces + 2 * index, true);
      this.deliverSamples(start, place);
      start = place;
      const event = readEvent(module, events.addressAt(index));
      if (event) onEvent(event);
    }
    this.deliverSamples(start, this.samples.length);
  }

  private deliverSamples(start: number, end: number): void {
    if (start === end) return;
    const { onSample, onBatch } = this.options;
    const batch = this.batch.moveTo(this.samples.addressAt(start), end - start);
    onBatch?.(batch);
    for (let index = 0; onSample && index < batch.length; index++) onSample(batch.sample(index));
  }
}
