import type { CaptureBus, CaptureSink, SerialProtocol } from "./sink.js";

/** Passes a capture's contents to the sink, and keeps the tally that summaries and errors need. */
export class CaptureOutput {
  hasDeviceBytes = false;
  hasHostBytes = false;
  firstProblem: string | null = null;
  /** What to say if the device has sent nothing, where the input's form shows a likely cause. */
  emptinessCause: string | null = null;
  /** The names of the spellings in which the device's bytes came, in order of appearance. */
  readonly spellings = new Set<string>();
  private lastSpelling = "";

  constructor(private readonly sink: CaptureSink) {}

  get hasTraffic(): boolean {
    return this.hasDeviceBytes || this.hasHostBytes;
  }

  noteSpelling(spelling: string): void {
    if (spelling === this.lastSpelling) return;
    this.lastSpelling = spelling;
    this.spellings.add(spelling);
  }

  transfer(bytes: Uint8Array, timeUs: number | null, line: number): void {
    this.hasDeviceBytes = true;
    this.sink.transfer(bytes, timeUs, line);
  }

  serial(protocol: SerialProtocol, bytes: Uint8Array, timeUs: number | null, line: number): void {
    if (bytes.length === 0) return;
    this.hasDeviceBytes = true;
    this.sink.serial(protocol, bytes, timeUs, line);
  }

  hostBytes(bytes: Uint8Array, timeUs: number | null, line: number): void {
    this.hasHostBytes = true;
    this.sink.hostBytes?.(bytes, timeUs, line);
  }

  bus(bus: CaptureBus): void {
    this.sink.bus?.(bus);
  }

  notice(message: string): void {
    this.sink.notice?.(message);
  }

  problem(message: string, line: number): void {
    this.firstProblem ??= `line ${line}: ${message}`;
    this.sink.problem(message, line);
  }
}
