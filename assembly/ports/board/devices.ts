// Opens the board's devices, at start-up, through whichever port the firmware is built for.

import { Adc } from "../../hal/analog/adc";
import { Dac } from "../../hal/analog/dac";
import { Atlas } from "../../hal/atlas";
import { Can, DEFAULT_QUEUE_FRAMES } from "../../hal/can/can";
import { Display } from "../../hal/display";
import { I2c } from "../../hal/i2c";
import { Pin } from "../../hal/pin";
import { Spi } from "../../hal/spi";
import { Storage } from "../../hal/storage";
import { Counter } from "../../hal/timing/counter";
import { Pwm } from "../../hal/timing/pwm";
import { Uart } from "../../hal/uart";
import { DeviceKind } from "../device-kind";
import * as host from "../host";
import { IS_WASI } from "../target";
import * as wasi from "../wasi";
import { setting } from "./settings";

/** Whether the board has such a device. Opening one that it lacks is a fault. */
export function boardHas(kind: DeviceKind, name: string): bool {
  return IS_WASI ? wasi.boardHas(kind, name) : host.boardHas(kind, name);
}

/** The names of the board's devices of one kind. */
export function deviceNames(kind: DeviceKind): Array<string> {
  return IS_WASI ? wasi.deviceNames(kind) : host.deviceNames(kind);
}

let theConsole: Uart | null = null;

/** The console as a port, for input and for output that is not whole lines. */
export function openConsole(): Uart {
  if (!theConsole) theConsole = IS_WASI ? wasi.openConsole() : host.openConsole();
  return theConsole!;
}

/** Whether a person is typing at the console, by the setting `console.interactive`. */
export function isConsoleInteractive(): bool {
  return setting("console.interactive") != 0;
}

/** At start-up: the board's serial port of this name. */
export function openUart(name: string): Uart {
  return IS_WASI ? wasi.openUart(name) : host.openUart(name);
}

/** At start-up: the board's folder of files of this name. */
export function openStorage(name: string): Storage {
  return IS_WASI ? wasi.openStorage(name) : host.openStorage(name);
}

/** At start-up: the board's I2C bus of this name. */
export function openI2c(name: string): I2c {
  return IS_WASI ? wasi.openI2c(name) : host.openI2c(name);
}

/** At start-up: the board's SPI device of this name. */
export function openSpi(name: string): Spi {
  return IS_WASI ? wasi.openSpi(name) : host.openSpi(name);
}

/** At start-up: the board's pin of this name. */
export function openPin(name: string): Pin {
  return IS_WASI ? wasi.openPin(name) : host.openPin(name);
}

/** At start-up: the board's analog-to-digital converter of this name. */
export function openAdc(name: string): Adc {
  return IS_WASI ? wasi.lack<Adc>("ADC", name) : host.openAdc(name);
}

/** At start-up: the board's digital-to-analog converter of this name. */
export function openDac(name: string): Dac {
  return IS_WASI ? wasi.lack<Dac>("DAC", name) : host.openDac(name);
}

/** At start-up: the board's PWM output of this name. */
export function openPwm(name: string): Pwm {
  return IS_WASI ? wasi.lack<Pwm>("PWM output", name) : host.openPwm(name);
}

/** At start-up: the board's counter of this name. */
export function openCounter(name: string): Counter {
  return IS_WASI ? wasi.lack<Counter>("counter", name) : host.openCounter(name);
}

/** At start-up: the board's display of this name. */
export function openDisplay(name: string): Display {
  return IS_WASI ? wasi.lack<Display>("display", name) : host.openDisplay(name);
}

/** At start-up: the board's atlas of this name, with its waypoints and magnetic declination. */
export function openAtlas(name: string): Atlas {
  return IS_WASI ? wasi.lack<Atlas>("atlas", name) : host.openAtlas(name);
}

/** At start-up: the board's CAN controller of this name. Its queue holds 32 frames by default. */
export function openCan(name: string, queueFrames: i32 = DEFAULT_QUEUE_FRAMES): Can {
  return IS_WASI ? wasi.lack<Can>("CAN bus", name) : host.openCan(name, queueFrames);
}
