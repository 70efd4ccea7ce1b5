import { callModel } from "../../../board/model.js";
import { hex } from "../../../checks.js";
import type { Clock } from "../../../time/clock.js";
import { remember } from "../../history.js";
import { oneOf, whole } from "../../checks.js";

/** One read or write of a register of a `SimulatedRegisters`. */
export interface RegisterAccess {
  kind: "read" | "write";
  register: number;
  value: number;
  timeUs: number;
}

export interface RegisterMapOptions {
  /** The size of a register's address: 1, the default, or 2, most significant byte first. */
  addressBytes?: number;
  /** The size of each register: 1, the default, or 2. */
  valueBytes?: number;
  /** The order of a two-byte register on the bus. The default is `"big"`. */
  byteOrder?: "big" | "little";
  /** A burst wraps to register 0 after this many. The default is all that an address can name. */
  registerCount?: number;
  /** What registers hold at first, if not 0. A list fills a run: `{ "0x0f": 106, 32: [1, 2] }`. */
  values?: Record<string, number | number[]>;
  /** Registers on which the bus's writes have no effect. */
  readOnly?: number[];
}

/** The registers of a device, as a test sees them and as a bus does. */
export class RegisterMap {
  /** The latest accesses from the bus, one for each register, oldest first. */
  readonly accesses: RegisterAccess[] = [];
  /** @internal */
  readonly addressBytes: number;
  /** @internal */
  readonly valueBytes: number;
  /** @internal */
  readonly isBigEndian: boolean;
  /** @internal */
  readonly registerCount: number;
  private readonly values = new Map<number, number>();
  private readonly readOnly: Set<number>;
  private readonly readHooks = new Map<number, (value: number) => unknown>();
  private readonly writeHooks = new Map<number, (value: number) => void>();

  constructor(
    private readonly clock: Clock,
    options: RegisterMapOptions,
  ) {
    const { addressBytes = 1, valueBytes = 1, byteOrder = "big", readOnly = [] } = options;
    this.addressBytes = whole("addressBytes", addressBytes, 1, 2);
    this.valueBytes = whole("valueBytes", valueBytes, 1, 2);
    this.isBigEndian = oneOf("byteOrder", byteOrder, ["big", "little"]) === "big";
    const most = 256 ** addressBytes;
    this.registerCount = whole("registerCount", options.registerCount ?? most, 1, most);
    this.readOnly = new Set(readOnly.map((register) => this.check(register, "each of readOnly")));
    for (const [key, run] of Object.entries(options.values ?? {})) {
      [run].flat().forEach((value, index) => {
        const register = this.check(Number(key) + index, `the register at values.${key}`);
        this.values.set(register, whole(`values.${key}`, value, 0, 256 ** valueBytes - 1));
      });
    }
  }

  /** Like `set`, it calls no hook and is not logged. */
  get(register: number): number {
    return this.values.get(this.check(register)) ?? 0;
  }

  /** Sets a register, or a run of them. A negative value is kept in two's complement. */
  set(register: number, ...values: number[]): void {
    values.forEach((value, index) =>
      this.values.set(this.check(register + index), this.fit(value)),
    );
  }

  /** `hook` runs at each read from the bus. If it returns a number, the bus gets that instead. */
  onRead(register: number, hook: (value: number) => unknown): void {
    const name = `the read hook of register ${hex(this.check(register))}`;
    this.readHooks.set(register, (value) => callModel(name, () => hook(value)));
  }

  /** `hook` runs after each write from the bus, even to a read-only register. */
  onWrite(register: number, hook: (value: number) => void): void {
    const name = `the write hook of register ${hex(this.check(register))}`;
    this.writeHooks.set(register, (value) => callModel(name, () => hook(value)));
  }

  /** @internal */
  readFromBus(register: number): number {
    const stored = this.get(register);
    const hooked = this.readHooks.get(register)?.(stored);
    const value = typeof hooked === "number" ? this.fit(hooked) : stored;
    remember(this.accesses, { kind: "read", register, value, timeUs: this.clock.nowUs() });
    return value;
  }

  /** @internal */
  writeFromBus(register: number, value: number): void {
    remember(this.accesses, { kind: "write", register, value, timeUs: this.clock.nowUs() });
    if (!this.readOnly.has(register)) this.set(register, value);
    this.writeHooks.get(register)?.(value);
  }

  private fit(value: number): number {
    return value & (256 ** this.valueBytes - 1);
  }

  private check(register: number, key = "a register"): number {
    return whole(key, register, 0, this.registerCount - 1);
  }
}
