import { requireThat } from "../../../base/fault";
import { Status } from "../../../base/status";
import { ImuChip } from "../../../drivers/imu/chip";
import { Reading } from "../../../drivers/imu/reading";
import { SpiSpec } from "../../../drivers/imu/spec";
import { I2c } from "../../../hal/i2c";
import { Pin } from "../../../hal/pin";
import { I2cRegisters } from "../../../hal/soft/i2c-registers";
import { SpiRegisters } from "../../../hal/soft/spi-registers";
import { Spi } from "../../../hal/spi";
import { Mounting } from "../../../sensing/mounting";
import { ChipCalibration } from "./calibration";

/** At start-up: a chip's driver, joined to the bus and the line that it is given. */
@final
export class ChipWiring {
  /** The chip's first interrupt output. Without it the chip is polled. */
  interrupt: Pin | null = null;
  /** Each reading is first calibrated, and then turned into the body's axes. */
  calibration: ChipCalibration | null = null;
  mounting: Mounting | null = null;
  private spi: Spi | null = null;

  constructor(readonly chip: ImuChip) {}

  /** The default address is the chip's usual one. */
  onI2c(bus: I2c, address: i32 = -1): ChipWiring {
    const addresses = this.chip.spec.addresses;
    requireThat(addresses.length > 0, "this chip has no I2C");
    this.chip.attach(new I2cRegisters(bus, address < 0 ? addresses[0] : address), false);
    return this;
  }

  /** The default clock is the one in the chip's spec. */
  onSpi(device: Spi, frequencyHz: i32 = 0): ChipWiring {
    requireThat(this.chip.spec.spi != null, "this chip has no SPI");
    const spec = changetype<SpiSpec>(this.chip.spec.spi);
    this.spi = device;
    this.chip.spiFrequencyHz = frequencyHz || spec.frequencyHz;
    this.chip.attach(new SpiRegisters(device, spec.format), true);
    return this;
  }

  /** @internal */
  correct(reading: Reading): Reading {
    const calibration = this.calibration;
    const mounting = this.mounting;
    if (calibration) calibration.apply(reading);
    if (mounting) {
      mounting.turnAt(changetype<usize>(reading) + offsetof<Reading>("accelerationX"));
      mounting.turnAt(changetype<usize>(reading) + offsetof<Reading>("rateX"));
    }
    return reading;
  }

  /** @internal In a task, before the chip is used. */
  prepareBus(): Status {
    const spi = this.spi;
    if (!spi) return Status.Ok;
    return spi.configure(changetype<SpiSpec>(this.chip.spec.spi).mode, this.chip.spiFrequencyHz);
  }
}
