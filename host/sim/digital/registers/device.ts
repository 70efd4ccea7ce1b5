import { TickworkError } from "../../../errors.js";
import { Status } from "../../../generated/base.js";
import type { Clock } from "../../../time/clock.js";
import { Random } from "../../random.js";
import { oneOf, whole } from "../../checks.js";
import type { DuplexSpiDevice } from "../spi-on-wires.js";
import { Cursor } from "./cursor.js";
import { RegisterMap, type RegisterMapOptions } from "./map.js";
import { SpiFace, type RegisterSpiFormat } from "./spi-face.js";

const FAULTS = ["nak", "dataNak", "bitflip", "stuck", "unplug", "repair"] as const;
/**
 * The faults that can be injected into a `SimulatedRegisters`.
 *
 * `nak` and `unplug` give `AddressNak` on I2C; on SPI, reads give 0xFF and writes are lost.
 * `dataNak` gives `DataNak` on I2C only. `bitflip` changes one bit of a byte read, and `stuck`
 * gives `BusTimeout`.
 */
export type RegisterFault = (typeof FAULTS)[number];

/** How a `SimulatedRegisters` moves on through a burst. */
export interface RegisterBurstFormat {
  /** If given, a burst moves on from its first register only if its address has this bit. */
  incrementBit?: number;
}

/** The registers of a `SimulatedRegisters`, and how its buses address them. */
export interface SimulatedRegistersOptions extends RegisterMapOptions {
  /** Registers at which a burst stays. */
  fifos?: number[];
  i2c?: RegisterBurstFormat;
  spi?: RegisterBurstFormat & RegisterSpiFormat;
  /** Decides which bit a `"bitflip"` flips. */
  seed?: number;
}

/**
 * A chip that is a map of registers, on I2C or SPI: a mock for a driver, or the base of a model.
 *
 * @example
 * ```ts
 * const chip = new SimulatedRegisters(new VirtualClock(), { values: { "0x0f": 0x6c } });
 * chip.onWrite(0x10, (value) => console.log("configured with", value));
 * const bus = new SimulatedI2cBus();
 * bus.attach(0x6a, chip.i2c);
 * const board: Board = { i2c: { bus } };
 * ```
 */
export class SimulatedRegisters extends RegisterMap {
  /** It answers at any address, so attach it to a `SimulatedI2cBus`. */
  readonly i2c = {
    transfer: (_address: number, write: Uint8Array, readLength: number): Uint8Array =>
      this.transferOnI2c(write, readLength),
  };
  readonly spi: DuplexSpiDevice;
  private readonly i2cCursor: Cursor;
  private readonly random: Random;
  private readonly faults = new Map<RegisterFault, number>();

  constructor(clock: Clock, options: SimulatedRegistersOptions = {}) {
    super(clock, options);
    const { fifos = [], i2c = {}, spi = {}, seed = 1 } = options;
    const last = this.registerCount - 1;
    const stays = new Set(fifos.map((register) => whole("each of fifos", register, 0, last)));
    const cursor = (bus: string, { incrementBit = 0 }: RegisterBurstFormat) =>
      new Cursor(this, whole(`${bus}.incrementBit`, incrementBit, 0, 0x8000), stays);
    this.random = new Random(whole("seed", seed));
    this.i2cCursor = cursor("i2c", i2c);
    const faults = {
      isDeaf: () => this.isDeaf(),
      checkBus: () => this.checkBus(),
      spoil: (byte: number) => this.spoil(byte),
    };
    this.spi = new SpiFace(cursor("spi", spi), this.addressBytes, faults, spi);
  }

  /** `"stuck"` and `"unplug"` last until `"repair"`. The others strike `count` times. */
  inject(kind: RegisterFault, count = 1): void {
    oneOf("a register device's fault", kind, FAULTS);
    whole("count", count, 1);
    if (kind === "repair") this.faults.clear();
    else this.faults.set(kind, kind === "stuck" || kind === "unplug" ? Infinity : count);
  }

  private transferOnI2c(write: Uint8Array, readLength: number): Uint8Array {
    this.checkBus();
    if (this.isDeaf()) throw new TickworkError(Status.AddressNak);
    if (write.length > 0 && this.strikes("dataNak")) throw new TickworkError(Status.DataNak);
    const { addressBytes, i2cCursor: cursor } = this;
    if (write.length >= addressBytes)
      cursor.seek(write.subarray(0, addressBytes).reduce((word, byte) => (word << 8) | byte, 0));
    for (const byte of write.subarray(addressBytes)) cursor.write(byte);
    return Uint8Array.from({ length: readLength }, () => this.spoil(cursor.read()));
  }

  private strikes(kind: RegisterFault): boolean {
    const left = this.faults.get(kind) ?? 0;
    if (left > 0) this.faults.set(kind, left - 1);
    return left > 0;
  }

  private isDeaf(): boolean {
    return this.strikes("unplug") || this.strikes("nak");
  }

  private checkBus(): void {
    if (this.strikes("stuck")) throw new TickworkError(Status.BusTimeout);
  }

  private spoil(byte: number): number {
    return this.strikes("bitflip") ? byte ^ (1 << this.random.below(8)) : byte;
  }
}
