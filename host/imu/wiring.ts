import {
  type Board,
  type I2cBus,
  mergeBoards,
  type Pin,
  type SpiDevice,
  type UartPort,
} from "../board/board.js";
import { type ChipCalibration, checkChipCalibration } from "../formats/chip-calibration.js";
import { mountingSetting } from "./mounting.js";

/** How one BNO08x is connected: exactly one bus, and whichever lines are wired. */
export interface Bno08xWiring {
  i2c?: I2cBus;
  /** The I2C address: 0x4a (the default) or 0x4b. */
  address?: number;
  /** For an I2C controller with a small buffer: the longest transfer, 8 bytes or more, or 16 for a raw chip. */
  largestReadBytes?: number;
  spi?: SpiDevice;
  /** The SPI clock. The default is the fastest that the device takes, 3 MHz. */
  spiFrequencyHz?: number;
  uart?: UartPort;
  /** Whether the UART carries the one-way RVC protocol rather than SHTP. */
  rvc?: boolean;
  /** H_INTN. Needed for SPI; elsewhere it gives samples exact times. Without it, I2C is polled. */
  interrupt?: Pin;
  /**
   * NRST. Without it the driver resets the device by command. On SPI it then first waits 250 ms, in
   * case the device is starting.
   */
  reset?: Pin;
  /** PS0/WAKE. Needed for SPI. */
  wake?: Pin;
  /** Where the chip's x, y and z axes point on the body, such as `"y,-x,z"`. Samples are in the body's. */
  mounting?: string;
}

function present<T>(parts: Record<string, T | undefined>): Record<string, T> {
  return Object.fromEntries(
    Object.entries(parts).filter((entry): entry is [string, T] => entry[1] !== undefined),
  );
}

/** The board on which firmware finds this device with `openBno08x(name)`. */
export function bno08xBoard(wiring: Bno08xWiring, name = "imu"): Board {
  return {
    i2c: present({ [name]: wiring.i2c }),
    spi: present({ [name]: wiring.spi }),
    uart: present({ [name]: wiring.uart }),
    pins: present({
      [`${name}.interrupt`]: wiring.interrupt,
      [`${name}.reset`]: wiring.reset,
      [`${name}.wake`]: wiring.wake,
    }),
    settings: present<number | boolean | string>({
      [`${name}.address`]: wiring.address,
      [`${name}.readBytes`]: wiring.largestReadBytes,
      [`${name}.spiHz`]: wiring.spiFrequencyHz,
      [`${name}.rvc`]: wiring.rvc,
      [`${name}.mounting`]:
        wiring.mounting === undefined ? undefined : mountingSetting(wiring.mounting),
    }),
  };
}

/** For the driver `mock`, in m/s² and rad/s. Noise is a standard deviation. */
export interface MockSettings {
  accelerometerRange?: number;
  gyroscopeRange?: number;
  accelerometerNoise?: number;
  gyroscopeNoise?: number;
  seed?: number;
}

/** Which IMU it is, and how it is connected. A raw chip takes I2C or SPI, and no line but INT1. */
export interface SensorWiring extends Omit<Bno08xWiring, "rvc"> {
  /** `bno08x` (the default), or the driver of one of `knownChips()`. */
  driver?: string;
  /** The maker's configuration file, which a BMI270 needs at every start. */
  configuration?: Uint8Array;
  /** False reads a raw chip's output registers instead of its FIFO. */
  fifo?: boolean;
  /** Takes a raw chip with this id for the driver's own, such as a relative or a clone. */
  acceptId?: number;
  /** For a raw chip: what `tickwork calibrate` or a `ChipCalibrator` has found. */
  calibration?: ChipCalibration;
  mock?: MockSettings;
}

/** The board on which firmware finds this device with `openSensors(name)`. */
export function sensorBoard(wiring: SensorWiring, name = "imu"): Board {
  const { driver, fifo, mock, configuration, acceptId, calibration } = wiring;
  const file = configuration && Array.from(configuration, (byte) => String.fromCharCode(byte));
  const settings: NonNullable<Board["settings"]> = {};
  for (const [key, value] of Object.entries({
    ...mock,
    driver,
    fifo,
    acceptId,
    calibration: calibration && JSON.stringify(checkChipCalibration(calibration)),
    configuration: file?.join(""),
  }))
    if (value !== undefined) settings[`${name}.${key}`] = value;
  return mergeBoards(bno08xBoard(wiring, name), { settings });
}
