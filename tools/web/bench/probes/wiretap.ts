// Learns what the board does from the firmware's calls to it. A replay has no board, but makes the
// same calls, so a run and its replay are shown alike. host/runtime/port/devices has their meanings.

import { type DisplayFrame, Status, type TraceEvent } from "../../../../host/browser/index.js";
import { INTERRUPTS_WAITING, REQUEST_PENDING } from "../../../../host/generated/ports.js";
import type { Core } from "../../../../host/runtime/core.js";
import type { Uses } from "../../messages.js";
import type { ImuWire } from "./imu-wire.js";
import { hexBytes, type Parts, type Scale } from "./parts.js";
import type { Readings } from "./readings.js";

const IMU = "imu";
const RECEIVER = "gps";
const KEYPAD_PIN = /^button\.(up|down|select|back)$/;
const PIN_INPUT = 0;
const CAN_DATA_BYTES = 8;

/** Hears a request as it is made. What it returns is called if the request succeeds. */
type RequestListener = (
  name: string,
  handle: number,
  ...values: number[]
) => (() => unknown) | null;
type CallListener = (result: number, ...values: number[]) => unknown;

/** Of a traced object, such as `pin "led"`. */
const nameIn = (description: string) => description.slice(description.indexOf('"') + 1, -1);

export class Wiretap {
  readonly uses: Uses = { imu: false, display: false, keypad: false, card: false, gps: false };
  /** The last that the firmware was given. */
  declinationDegrees: number | null = null;
  private frame: DisplayFrame | null = null;
  /** By handle. A recording may begin after the devices were opened, but each request is traced. */
  private readonly names = new Map<number, string>();
  private tracedDevice = "";
  private readonly scales = new Map<number, Scale>();
  /** By task. */
  private readonly unanswered = new Map<number, () => unknown>();

  private readonly requests: Record<string, RequestListener> = {
    pin_configure: (name, _handle, mode, _pull, startHigh) => () =>
      mode !== PIN_INPUT && this.pin(name, startHigh),
    pin_write: (name, _handle, high) => () => this.pin(name, high),
    pin_read: (name, _handle, at) => () => this.pin(name, this.core().bytes[at] ?? 0),
    adc_configure: (_name, handle, resolutionBits, referenceVolts) => () =>
      this.scale(handle, { resolutionBits, referenceVolts }),
    adc_convert: (name, handle, channel, at) => () =>
      this.parts.adc(name, channel, this.core().uint32(at), this.scale(handle)),
    dac_write: (name, handle, channel, count) => () =>
      this.parts.dac(name, channel, count, this.scale(handle)),
    pwm_apply: (name, _handle, frequencyHz, duty, inverted, enabled) => () =>
      this.parts.pwm(name, { frequencyHz, duty, isInverted: inverted > 0, isEnabled: enabled > 0 }),
    display_show: (_name, _handle, at, width, height, strideBytes) => () => {
      this.uses.display = true;
      this.frame = { width, height, strideBytes, pixels: this.copy(at, strideBytes * height) };
    },
    storage_call: (name) => () => (this.uses.card ||= name === "card"),
    // These two show nothing, but tell the name of a device that may only be read from then on.
    can_configure: () => null,
    uart_configure: () => null,
    // What is sent is shown at once, since an answer to it may be read before the request ends.
    uart_write: (name, _handle, at, count) => {
      if (name !== IMU) this.parts.serial(name, "→", this.copy(at, count));
      return null;
    },
    can_send: (name, _handle, id, extended, remote, at, length) => {
      const data = this.copy(at, length);
      const frame = { id: id >>> 0, isExtended: extended > 0, isRemote: remote > 0, data };
      this.parts.can(name, "→", frame);
      return null;
    },
    i2c_transfer: (name, _handle, address, writeAt, writeCount, readAt, count) => {
      if (name === IMU) {
        const timeUs = this.imu?.takeTime() ?? 0;
        return () => this.imu?.i2c(address, this.copy(readAt, count), timeUs);
      }
      const sent = `0x${address.toString(16)} ${this.describe("→", writeAt, writeCount)}`;
      return () => this.parts.traffic("I2C", name, sent + this.describe("←", readAt, count));
    },
    spi_transfer: (name, _handle, writeAt, readAt, count, keepSelected) => {
      if (name === IMU) {
        const timeUs = this.imu?.takeTime() ?? 0;
        return () => this.imu?.spi(this.copy(readAt, count), keepSelected > 0, timeUs);
      }
      // In one buffer, what was sent may already have been overwritten.
      const sent = writeAt === readAt ? "" : this.describe("→", writeAt, count);
      return () =>
        count > 0 && this.parts.traffic("SPI", name, sent + this.describe("←", readAt, count));
    },
  };

  private readonly calls: Record<string, CallListener> = {
    open: (handle, _kind, name) => this.names.set(handle, this.core().text(name)),
    request_finish: (status: Status, task) => {
      if (status === Status.Ok) this.unanswered.get(task)?.();
      this.unanswered.delete(task);
    },
    adc_resolution_bits: (resolutionBits, handle) => this.scale(handle, { resolutionBits }),
    adc_reference_volts: (referenceVolts, handle) => this.scale(handle, { referenceVolts }),
    dac_resolution_bits: (resolutionBits, handle) => this.scale(handle, { resolutionBits }),
    dac_reference_volts: (referenceVolts, handle) => this.scale(handle, { referenceVolts }),
    atlas_declination_degrees: (degrees) =>
      Number.isNaN(degrees) || (this.declinationDegrees = degrees),
    uart_read: (count, handle, at) => count > 0 && this.serialInput(handle, this.copy(at, count)),
    can_read: (count, handle, at) => count > 0 && this.canInput(handle, at),
  };

  /** Without `imu`, its readings come from elsewhere. */
  constructor(
    private readonly core: () => Core,
    private readonly parts: Parts,
    private readonly readings: Readings,
    private readonly imu: ImuWire | null,
  ) {}

  /** The imports that it needs to hear of. */
  get importNames(): string[] {
    return [...Object.keys(this.requests), ...Object.keys(this.calls)];
  }

  importReturned(importName: string, values: number[], result: number): void {
    this.calls[importName]?.(result, ...values);
    const listener = this.requests[importName];
    if (listener === undefined) return;
    const [task = 0, handle = 0, ...rest] = values;
    const name = nameIn(this.tracedDevice);
    this.names.set(handle, name);
    this.uses.imu ||= name === IMU;
    this.uses.keypad ||= KEYPAD_PIN.test(name);
    const onSuccess = listener(name, handle, ...rest);
    if (onSuccess === null) return;
    const status: Status = result & ~INTERRUPTS_WAITING;
    if (status === Status.Ok) onSuccess();
    else if (Number(status) === REQUEST_PENDING) this.unanswered.set(task, onSuccess);
  }

  trace(event: TraceEvent): void {
    if (event.kind === "transferBegin") this.tracedDevice = event.device;
    if (event.kind !== "interrupt") return;
    const name = nameIn(event.source);
    if (name === `${IMU}.interrupt` && event.value === 0) this.imu?.noteInterrupt(event.timeUs);
    if (this.parts.hasPin(name)) this.pin(name, event.value);
  }

  takeFrame(): DisplayFrame | null {
    const { frame } = this;
    this.frame = null;
    return frame;
  }

  private nameOf(handle: number): string {
    return this.names.get(handle) ?? `number ${handle}`;
  }

  private scale(handle: number, change?: Scale): Scale {
    if (change) this.scales.set(handle, { ...this.scales.get(handle), ...change });
    return this.scales.get(handle) ?? {};
  }

  /** The address 0 stands for bytes that the firmware does not want. */
  private copy(address: number, count: number): Uint8Array {
    return address === 0
      ? new Uint8Array(count)
      : this.core().bytes.slice(address, address + count);
  }

  private describe(arrow: string, address: number, count: number): string {
    return address === 0 || count === 0 ? "" : `${arrow} ${hexBytes(this.copy(address, count))} `;
  }

  /** The IMU's and the keypad's pins have panels of their own. */
  private pin(name: string, level: number): void {
    if (!name.startsWith(`${IMU}.`) && !KEYPAD_PIN.test(name)) this.parts.pin(name, level !== 0);
  }

  private serialInput(handle: number, bytes: Uint8Array): void {
    const name = this.nameOf(handle);
    if (name === IMU) return this.imu?.serial(bytes);
    this.parts.serial(name, "←", bytes);
    this.uses.gps ||= name === RECEIVER;
    if (name === RECEIVER || !this.names.has(handle)) this.readings.hearReceiver(bytes);
  }

  private canInput(handle: number, receipt: number): void {
    const core = this.core();
    const { id, length, isExtended, isRemote, data } = core.layouts.canReceipt;
    this.parts.can(this.nameOf(handle), "←", {
      id: core.uint32(receipt + id),
      isExtended: core.bytes[receipt + isExtended] !== 0,
      isRemote: core.bytes[receipt + isRemote] !== 0,
      data: this.copy(receipt + data, Math.min(core.uint32(receipt + length), CAN_DATA_BYTES)),
    });
  }
}
