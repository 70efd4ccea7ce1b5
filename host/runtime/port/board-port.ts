// The imports through which firmware reaches a board. See assembly/ports/host/imports.ts.

import type { Answer, Board } from "../../board/board.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { DeviceKind } from "../../generated/ports.js";
import type { Clock } from "../../time/clock.js";
import type { Core } from "../core.js";
import type { Scheduler } from "../scheduler.js";
import type { Imports } from "../wasm-module.js";
import { badReply, isPromise, statusOf } from "./answers.js";
import type { Binding, Port, Subscription } from "./binding.js";
import { adc } from "./devices/adc.js";
import { atlas } from "./devices/atlas.js";
import { can } from "./devices/can.js";
import { counter } from "./devices/counter.js";
import { dac } from "./devices/dac.js";
import { display } from "./devices/display.js";
import { i2c } from "./devices/i2c.js";
import { pin } from "./devices/pin.js";
import { pwm } from "./devices/pwm.js";
import { spi } from "./devices/spi.js";
import { storage } from "./devices/storage.js";
import { uart } from "./devices/uart.js";
import { type Destination, type Device, Requests } from "./requests.js";
import { SafeState } from "./safe-state.js";

const KINDS: Record<DeviceKind, [part: Exclude<keyof Board, "settings">, Binding]> = {
  [DeviceKind.I2c]: ["i2c", i2c],
  [DeviceKind.Spi]: ["spi", spi],
  [DeviceKind.Uart]: ["uart", uart],
  [DeviceKind.Pin]: ["pins", pin],
  [DeviceKind.Display]: ["displays", display],
  [DeviceKind.Adc]: ["adc", adc],
  [DeviceKind.Dac]: ["dac", dac],
  [DeviceKind.Pwm]: ["pwm", pwm],
  [DeviceKind.Counter]: ["counters", counter],
  [DeviceKind.Can]: ["can", can],
  [DeviceKind.Storage]: ["storage", storage],
  [DeviceKind.Atlas]: ["atlases", atlas],
};

/** The part of a `Board` that has the devices of a kind. */
export const partOf = (kind: DeviceKind): keyof Board => KINDS[kind][0];

const NO_BYTES = new Uint8Array(0);

interface OpenDevice extends Device {
  kind: DeviceKind;
  watch?: { subscription: Subscription; unsubscribe: unknown };
  /** Why a port cannot be listened to. Opening one has no status, so its requests give this. */
  deafness?: Status;
}

function own<T>(table: Record<string, T> | undefined, name: string): T | undefined {
  return table !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}

export class BoardPort implements Port {
  readonly safeState: SafeState;
  private readonly devices: OpenDevice[] = [];
  private readonly requests: Requests;

  constructor(
    private readonly board: Board,
    readonly clock: Clock,
    readonly core: () => Core,
    readonly scheduler: Scheduler,
    private readonly onError: (error: unknown, deviceName: string) => void,
    onSafeStateNeeded: () => void,
  ) {
    const report = this.report.bind(this);
    const requests = (this.requests = new Requests(clock, core, scheduler, report));
    this.safeState = new SafeState(
      (device) => requests.inFlight(device),
      report,
      onSafeStateNeeded,
    );
  }

  get hasRequestsInFlight(): boolean {
    return !this.requests.isIdle;
  }

  /** For each handle, the interrupt that its device raises, or 0. */
  get watches(): number[] {
    return this.devices.map((device) => device.watch?.subscription.source ?? 0);
  }

  set watches(sources: number[]) {
    this.close();
    sources.forEach((source, handle) => source !== 0 && this.watch(handle, source));
  }

  close(): void {
    this.requests.close();
    for (const device of this.devices) this.unwatch(device);
  }

  imports(): Imports {
    const { requests } = this;
    return {
      setting_number: (name, fallback) => this.numberSetting(this.core().text(name)) ?? fallback,
      setting_text: (name, to, capacity) => {
        const text = own(this.board.settings, this.core().text(name))?.toString();
        if (text !== undefined) this.core().writeText(to, text, capacity);
        return text?.length ?? -1;
      },
      device_name: (kind: DeviceKind, index, to, capacity) => {
        const name = Object.keys(this.board[KINDS[kind][0]] ?? {})[index] ?? "";
        this.core().writeText(to, name, capacity);
        return name.length;
      },
      open: (kind, name) => this.open(kind, this.core().text(name)),
      watch: (handle, source) => this.watch(handle, source),
      safe_value: (handle, channel, value) => this.declareSafe(handle, channel, value),
      request_finish: (task) => requests.finish(task),
      ...Object.fromEntries(
        Object.values(KINDS).flatMap(([, binding]) => Object.entries(binding.imports(this))),
      ),
    };
  }

  device<Callbacks extends object>(handle: number): Device<Callbacks> {
    return this.devices[handle] as Device as Device<Callbacks>;
  }

  request(
    task: number,
    device: Device,
    ask: () => Answer<unknown>,
    destination?: Destination,
  ): number {
    return (device as OpenDevice).deafness ?? this.requests.make(task, device, ask, destination);
  }

  report(device: Device, error: unknown): Status {
    this.onError(error, device.name);
    return statusOf(error);
  }

  tell(device: Device, call: () => unknown): void {
    const fail = (error: unknown) => void this.report(device, error);
    try {
      const answer = call();
      if (isPromise(answer)) Promise.resolve(answer).catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  copy(address: number, count: number): Uint8Array {
    return count === 0 ? NO_BYTES : this.core().bytes.slice(address, address + count);
  }

  private numberSetting(name: string): number | undefined {
    const value = own(this.board.settings, name);
    if (value === undefined) return undefined;
    const number = value === "true" ? 1 : value === "false" ? 0 : Number(value);
    if (!Number.isNaN(number) && value !== "") return number;
    throw new TickworkError(
      Status.InvalidArgument,
      `the setting "${name}" must be a number, not "${value}"`,
    );
  }

  private open(kind: DeviceKind, name: string): number {
    const handle = this.devices.findIndex((device) => device.kind === kind && device.name === name);
    if (handle >= 0) return handle;
    const callbacks = own<object>(this.board[KINDS[kind][0]], name);
    return callbacks === undefined ? -1 : this.devices.push({ kind, name, callbacks }) - 1;
  }

  private declareSafe(handle: number, channel: number, value: number): Status {
    const device = this.devices[handle];
    if (device === undefined) return Status.NotFound;
    try {
      const write = KINDS[device.kind][1].safeWrite?.(device, channel, value);
      if (write) this.safeState.declare(device, channel, write);
      return write ? Status.Ok : Status.Unsupported;
    } catch (error) {
      return this.report(device, error);
    }
  }

  private watch(handle: number, source: number): Status {
    const device = this.devices[handle];
    if (device === undefined) return Status.NotFound;
    const binding = KINDS[device.kind][1];
    if (binding.subscribe === undefined) return Status.Unsupported;
    this.unwatch(device);
    const subscription = { source, isActive: true };
    device.watch = { subscription, unsubscribe: undefined };
    device.deafness = undefined;
    try {
      const unsubscribe = (device.watch.unsubscribe = binding.subscribe(
        this,
        device,
        subscription,
      ));
      if (typeof unsubscribe === "function") return Status.Ok;
      throw badReply(device, unsubscribe, "a function that ends the subscription");
    } catch (error) {
      this.unwatch(device);
      const status = this.report(device, error);
      if (device.kind !== DeviceKind.Pin) device.deafness = status;
      return status;
    }
  }

  private unwatch(device: OpenDevice): void {
    if (device.watch === undefined) return;
    const { subscription, unsubscribe } = device.watch;
    device.watch = undefined;
    subscription.isActive = false;
    const end = (given: unknown): unknown =>
      typeof given === "function" && (given as () => unknown)();
    // A subscription that was refused for being only promised is ended when it comes.
    this.tell(device, () =>
      isPromise(unsubscribe) ? Promise.resolve(unsubscribe).then(end) : end(unsubscribe),
    );
    subscription.onEnd?.();
  }
}
