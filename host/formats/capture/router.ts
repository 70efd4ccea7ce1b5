import type { ByteLine } from "./byte-line.js";
import { SNIFF_WINDOW_BYTES, SNIFF_WINDOW_LINES } from "./limits.js";
import type { CaptureOutput } from "./output.js";
import { SerialLines } from "./serial-lines.js";
import { RVC_FLAG, SHTP_FLAG, SerialSniffer } from "./serial-sniffer.js";
import type { CaptureBus, SerialProtocol } from "./sink.js";
import { TransferLines } from "./transfer-lines.js";
import { transferShape } from "./transfer-shape.js";

/** One transfer in part can be a piece of a wrapped frame, but a frame would end before a second. */
const PARTIAL_TRANSFERS_AS_PROOF = 2;

/**
 * Decides whether a log's lines are SHTP transfers or serial bytes, and sends them on accordingly.
 * Lines are held only until the first whole transfer or frame.
 */
export class LineRouter {
  private readonly transfers: TransferLines;
  private destination: TransferLines | SerialLines | null = null;
  private declaredProtocol: SerialProtocol | null = null;

  private held: ByteLine[] = [];
  private heldBytes = 0;
  /** Some held line is likely to be delivered, so later ones wait behind it to stay in order. */
  private holdsTraffic = false;
  private partialTransfers = 0;
  /** One for each label, so that other output does not break up a wrapped frame. */
  private readonly sniffers = new Map<string, SerialSniffer>();

  constructor(private readonly output: CaptureOutput) {
    this.transfers = new TransferLines(output);
  }

  get readsTransfers(): boolean {
    return this.destination === this.transfers;
  }

  /** `uart-shtp` is written for framed and unframed bytes alike, unless `onWire` settles it. */
  declareBus(bus: CaptureBus, onWire: boolean): void {
    this.flush();
    const serial = bus === "uart-shtp" || bus === "uart-rvc";
    this.destination = serial ? null : this.transfers;
    this.declaredProtocol = bus === "uart-rvc" || (serial && onWire) ? bus : null;
    this.output.bus(bus);
  }

  route(item: ByteLine): void {
    if (item.fromHost) this.routeFromHost(item);
    else if (this.destination !== null) this.destination.accept(item);
    else this.sniff(item);
  }

  /** Takes a transfer from a spelling that leaves no doubt about it. */
  packet(
    bytes: Uint8Array,
    fromHost: boolean,
    line: number,
    spelling: string,
    timeUs: number | null = null,
  ): void {
    this.flush();
    this.destination ??= this.transfers;
    if (fromHost) return this.output.hostBytes(bytes, timeUs, line);
    this.output.noteSpelling(spelling);
    this.output.transfer(bytes, timeUs, line);
  }

  notice(message: string): void {
    this.output.notice(message);
  }

  explainEmptiness(cause: string): void {
    this.output.emptinessCause = cause;
  }

  problem(message: string, line: number): void {
    const lead = { timeUs: null, fromHost: false, marked: true, label: "" };
    this.route({ ...lead, bytes: new Uint8Array(), notation: "spaced", line, damage: message });
  }

  /** Delivers the lines held, on the best guess so far. */
  flush(): void {
    for (const item of this.held) {
      if (item.fromHost || item.damage !== null) continue;
      const protocol = this.sniffers.get(sourceOf(item))?.protocolAtEnd ?? this.protocolOf(item);
      if (protocol !== null && opensFrame(item.bytes)) return this.settleOnSerial(protocol, item);
    }
    this.release(this.transfers);
    this.transfers.flush();
  }

  private routeFromHost(item: ByteLine): void {
    const isTransfer = item.notation !== "numbers" && transferShape(item.bytes) !== "none";
    if (!item.marked && !isTransfer && item.bytes[0] !== SHTP_FLAG) return;
    if (this.holdsTraffic) return this.hold(item);
    this.transfers.flush();
    this.deliverFromHost(item);
  }

  private deliverFromHost({ bytes, timeUs, line, damage }: ByteLine): void {
    if (damage === null) this.output.hostBytes(bytes, timeUs, line);
    else this.output.problem(damage, line);
  }

  private sniff(item: ByteLine): void {
    if (item.damage !== null) {
      if (this.holdsTraffic) this.hold(item);
      else this.transfers.accept(opensFrame(item.bytes) ? { ...item, marked: true } : item);
      return;
    }
    this.hold(item);
    if (item.notation === "numbers") return;
    if (this.declaredProtocol !== null && item.marked) {
      return this.settleOnSerial(this.declaredProtocol, item);
    }

    const sniffer = this.sniffers.get(sourceOf(item)) ?? new SerialSniffer();
    this.sniffers.set(sourceOf(item), sniffer);
    const mayBeTransfer = !sniffer.insideFrame && this.declaredProtocol === null;
    const shape = mayBeTransfer ? transferShape(item.bytes) : "none";
    // A cargo can hold anything, frames included, so a whole one is not searched for them.
    if (shape !== "whole" || item.bytes[0] === SHTP_FLAG) sniffer.scan(item.bytes);
    if (sniffer.protocol !== null) return this.settleOnSerial(sniffer.protocol, item);

    if (shape === "partial" || shape === "overfull") this.partialTransfers++;
    if (shape === "whole" || this.partialTransfers >= PARTIAL_TRANSFERS_AS_PROOF) {
      this.destination = this.transfers;
      this.release(this.transfers);
    }
  }

  /** The protocol of a line that has the outline of a frame, though its contents are wrong. */
  private protocolOf({ bytes }: ByteLine): SerialProtocol | null {
    if (this.declaredProtocol !== null) return this.declaredProtocol;
    if (bytes[0] === RVC_FLAG && bytes[1] === RVC_FLAG) return "uart-rvc";
    return bytes[0] === SHTP_FLAG && bytes.at(-1) === SHTP_FLAG ? "uart-shtp" : null;
  }

  private settleOnSerial(protocol: SerialProtocol, model: ByteLine): void {
    this.destination = new SerialLines(this.output, protocol, model);
    this.release(this.destination);
  }

  private hold(item: ByteLine): void {
    if (this.heldBytes >= SNIFF_WINDOW_BYTES || this.held.length >= SNIFF_WINDOW_LINES) {
      this.release(this.transfers);
    }
    this.held.push({ ...item, bytes: new Uint8Array(item.bytes) });
    this.heldBytes += item.bytes.length;
    this.holdsTraffic ||=
      item.marked || opensFrame(item.bytes) || transferShape(item.bytes) !== "none";
  }

  private release(destination: TransferLines | SerialLines): void {
    if (this.held.length === 0) return;
    const held = this.held;
    this.held = [];
    this.heldBytes = 0;
    this.holdsTraffic = false;
    this.partialTransfers = 0;
    this.sniffers.clear();
    for (const item of held) {
      if (item.fromHost) this.deliverFromHost(item);
      else destination.accept(item);
    }
  }
}

function sourceOf({ marked, label }: ByteLine): string {
  return marked ? "<" : label;
}

function opensFrame(bytes: Uint8Array): boolean {
  if (bytes[0] === SHTP_FLAG) return bytes[1] === 0 || bytes[1] === 1;
  return bytes.some((byte, at) => byte === RVC_FLAG && bytes[at + 1] === RVC_FLAG);
}
