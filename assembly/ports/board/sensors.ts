// Finds an IMU on the board, so that firmware need not say which one it is.

import { reserveBytes } from "../../base/bytes";
import { fault } from "../../base/fault";
import { Status } from "../../base/status";
import { Bno08xOptions } from "../../drivers/bno08x/options";
import { allChips } from "../../drivers/imu/catalogue";
import { ImuChip } from "../../drivers/imu/chip";
import { Reading } from "../../drivers/imu/reading";
import { MockImu, MockImuOptions } from "../../drivers/imu/mock/mock-imu";
import { Bno08xSource } from "../../services/sensors/bno08x-source";
import { ChipSource } from "../../services/sensors/chip/source";
import { ChipWiring } from "../../services/sensors/chip/wiring";
import { SensorServiceOptions } from "../../services/sensors/options";
import { SensorService } from "../../services/sensors/service";
import { ChipCalibration } from "../../services/sensors/chip/calibration";
import { readingCapacity } from "../../services/sensors/chip/sampler";
import { DeviceKind } from "../device-kind";
import { SIZING_SETTING } from "../target";
import { openBno08x } from "./bno08x";
import { boardHas, openI2c, openPin, openSpi } from "./devices";
import { mountingSetting } from "./mounting";
import { setting, textSetting } from "./settings";

/** A calibration's text, and the pieces into which it is cut. */
const CORRECTION_BYTES = 8192;

function mockFor(name: string): ImuChip {
  const options = new MockImuOptions();
  options.accelerometerRange = setting(name + ".accelerometerRange", options.accelerometerRange);
  options.gyroscopeRange = setting(name + ".gyroscopeRange", options.gyroscopeRange);
  options.accelerometerNoise = setting(name + ".accelerometerNoise", options.accelerometerNoise);
  options.gyroscopeNoise = setting(name + ".gyroscopeNoise", options.gyroscopeNoise);
  options.seed = <u32>setting(name + ".seed", options.seed);
  return new MockImu(options);
}

function chipFor(driver: string): ImuChip {
  const chips = allChips();
  for (let index = 0; index < chips.length; index++) {
    if (chips[index].spec.driver == driver) return chips[index];
  }
  fault(Status.NotFound, "the sensor service has no driver " + driver);
  return unreachable();
}

/** The build sizes memory for a BNO08x. This takes what the most demanding chip needs beyond that. */
function reserveForAnyChip(): void {
  const chips = allChips();
  let mostBytes = 0;
  for (let index = 0; index < chips.length; index++) {
    const spec = chips[index].spec;
    // The file is held as text, at two bytes a character, and as bytes.
    const fileBytes = 3 * spec.configurationBytes;
    mostBytes = max(mostBytes, fileBytes + readingCapacity(spec) * <i32>offsetof<Reading>());
  }
  reserveBytes(mostBytes + CORRECTION_BYTES);
}

/** A file, from a setting with one character for each byte. */
function bytesSetting(name: string): StaticArray<u8> | null {
  const text = textSetting(name);
  if (text.length == 0) return null;
  const bytes = new StaticArray<u8>(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = <u8>text.charCodeAt(index);
  return bytes;
}

/** At start-up: `chip` on the bus called `name`, unless it needs none. */
function wireChip(chip: ImuChip, name: string): ChipWiring {
  const wiring = new ChipWiring(chip);
  if (chip.spec.addresses.length == 0 && !chip.spec.spi) return wiring;
  const configuration = bytesSetting(name + ".configuration");
  if (configuration) chip.configuration = configuration;
  chip.acceptedId = <i32>setting(name + ".acceptId", chip.acceptedId);
  chip.largestReadBytes = <i32>setting(name + ".readBytes", chip.largestReadBytes);
  const interrupt = name + ".interrupt";
  if (boardHas(DeviceKind.Pin, interrupt)) wiring.interrupt = openPin(interrupt);
  return boardHas(DeviceKind.Spi, name)
    ? wiring.onSpi(openSpi(name), <i32>setting(name + ".spiHz"))
    : wiring.onI2c(openI2c(name), <i32>setting(name + ".address", -1));
}

function withCorrections(wiring: ChipWiring, name: string): ChipWiring {
  wiring.mounting = mountingSetting(name);
  const json = textSetting(name + ".calibration");
  if (json.length == 0) return wiring;
  const calibration = new ChipCalibration();
  const status = calibration.parse(json);
  if (status != Status.Ok) fault(status, "the setting " + name + ".calibration cannot be read");
  wiring.calibration = calibration;
  return wiring;
}

/** As `openSensors`, but with the given driver, which may be your own. No other is built in. */
export function openChip(
  chip: ImuChip,
  name: string = "imu",
  options: SensorServiceOptions = new SensorServiceOptions(),
): SensorService {
  return new SensorService(new ChipSource(withCorrections(wireChip(chip, name), name), options));
}

/**
 * At start-up: the sensors of the IMU called `name`. The setting `name.driver` says which it is,
 * and without that it is a BNO08x.
 */
export function openSensors(
  name: string = "imu",
  options: SensorServiceOptions = new SensorServiceOptions(),
): SensorService {
  const driver = textSetting(name + ".driver", "bno08x");
  if (driver != "bno08x")
    return openChip(driver == "mock" ? mockFor(name) : chipFor(driver), name, options);
  if (setting(SIZING_SETTING) != 0) reserveForAnyChip();
  const hubOptions = new Bno08xOptions();
  hubOptions.sampleCapacity = options.eventCapacity;
  hubOptions.priority = options.priority;
  return new SensorService(new Bno08xSource(openBno08x(name, hubOptions)));
}
