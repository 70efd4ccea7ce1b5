// Finds a BNO08x on the board, so that firmware need not say which bus it is on.

import { Bno08x } from "../../drivers/bno08x/device/bno08x";
import { Bno08xOptions } from "../../drivers/bno08x/options";
import { Bno08xRvc } from "../../drivers/bno08x/rvc/device";
import { DEFAULT_I2C_ADDRESS, I2cTransport } from "../../drivers/bno08x/transport/i2c";
import { DEFAULT_SPI_FREQUENCY_HZ, SpiTransport } from "../../drivers/bno08x/transport/spi";
import { UartTransport } from "../../drivers/bno08x/transport/uart";
import { TRANSFER_BYTES, Transport } from "../../drivers/bno08x/transport/transport";
import { Pin } from "../../hal/pin";
import { DeviceKind } from "../device-kind";
import { HAS_BUSES } from "../target";
import { boardHas, openI2c, openPin, openSpi, openUart } from "./devices";
import { mountingSetting } from "./mounting";
import { setting } from "./settings";

function optionalPin(name: string): Pin | null {
  return HAS_BUSES && boardHas(DeviceKind.Pin, name) ? openPin(name) : null;
}

function openTransport(name: string): Transport {
  if (!HAS_BUSES) return new UartTransport(openUart(name));
  const interrupt = name + ".interrupt";
  if (boardHas(DeviceKind.Uart, name))
    return new UartTransport(openUart(name), optionalPin(interrupt));
  if (boardHas(DeviceKind.Spi, name)) {
    const frequencyHz = <i32>setting(name + ".spiHz", DEFAULT_SPI_FREQUENCY_HZ);
    return new SpiTransport(
      openSpi(name),
      openPin(interrupt),
      openPin(name + ".wake"),
      frequencyHz,
    );
  }
  const address = <i32>setting(name + ".address", DEFAULT_I2C_ADDRESS);
  const largestReadBytes = <i32>setting(name + ".readBytes", TRANSFER_BYTES);
  return new I2cTransport(openI2c(name), optionalPin(interrupt), address, largestReadBytes);
}

/**
 * At start-up: the device on the bus called `name`, with the pins `name.interrupt`, `name.reset`
 * and `name.wake` and the settings `name.address`, `name.readBytes`, `name.spiHz` and
 * `name.mounting`, as far as the board has them.
 */
export function openBno08x(
  name: string = "imu",
  options: Bno08xOptions = new Bno08xOptions(),
): Bno08x {
  const imu = new Bno08x(openTransport(name), optionalPin(name + ".reset"), options);
  const mounting = mountingSetting(name);
  if (mounting) imu.orientation.presetMounting(mounting);
  return imu;
}

/** Whether the board says that the device is in RVC mode, by the setting `name.rvc`. */
export function isBno08xRvc(name: string = "imu"): bool {
  return setting(name + ".rvc") != 0;
}

/** At start-up: a BNO08x in RVC mode, on the serial port called `name`. */
export function openBno08xRvc(
  name: string = "imu",
  options: Bno08xOptions = new Bno08xOptions(),
): Bno08xRvc {
  return new Bno08xRvc(openUart(name), optionalPin(name + ".reset"), options);
}
