// The `tickwork/node` entry point: all of `tickwork`, and real buses.

export * from "../index.js";

export { openFolder } from "./storage/folder.js";
export {
  type AdcAdapter,
  type DacAdapter,
  type IioOptions,
  openAdc,
  openDac,
  openPwm,
  type PwmAdapter,
  type PwmOptions,
} from "./sysfs/index.js";
export {
  openBno08x,
  type OpenBno08xOptions,
  openSensors,
  type OpenSensorsOptions,
} from "./imu/open.js";
export type { WireBno08xOptions, WireSensorsOptions } from "./imu/options.js";
export { wireBno08x, type WiredBno08x, type WiredSensors, wireSensors } from "./imu/wire.js";
export { openBoard, type OpenedBoard } from "./board/open.js";
export { type CanAdapter, type CanOptions, openCan } from "./can/can.js";
export { type EncoderAdapter, type EncoderOptions, openEncoder } from "./gpio/encoder.js";
export type { GpioLine } from "./gpio/find-line.js";
export {
  type GpioInput,
  type GpioInputOptions,
  type GpioOutput,
  type GpioOutputOptions,
  type GpioPin,
  type GpioPinOptions,
  openGpio,
  openGpioPin,
} from "./gpio/gpio.js";
export { type I2cAdapter, openI2c } from "./i2c/i2c.js";
export { openSerial, type SerialAdapter } from "./serial/serial.js";
export { openSpi, type SpiAdapter, type SpiOptions } from "./spi/spi.js";
export {
  feedSystemWatchdog,
  type SystemWatchdog,
  type SystemWatchdogOptions,
} from "./system/watchdog.js";
export {
  type FlightRecorder,
  flightRecorder,
  type FlightRecorderOptions,
} from "./flight-recorder.js";
