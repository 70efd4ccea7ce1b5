// The adapters on Debian's own kernel. One boot serves all the suites, since it takes many seconds.

import { describe } from "vitest";
import { describeWithSystem } from "../support/system.js";
import { useGuest } from "./guest.js";
import { LINUX_NEEDS } from "./image.js";
import { canSuite } from "./suites/can.js";
import { gpioSuite } from "./suites/gpio.js";
import { i2cSuite } from "./suites/i2c.js";
import { nativeSuite, useNativePrograms } from "./suites/native.js";
import { safetySuite } from "./suites/safety.js";
import { serialSuite } from "./suites/serial.js";
import { spiSuite } from "./suites/spi.js";
import { sysfsSuite } from "./suites/sysfs.js";

describeWithSystem("on a real kernel", LINUX_NEEDS, () => {
  const programs = useNativePrograms();
  const guest = useGuest();
  describe("i2c-dev", () => i2cSuite(guest));
  describe("spidev", () => spiSuite(guest));
  describe("GPIO", () => gpioSuite(guest));
  describe("PWM and IIO", () => sysfsSuite(guest));
  describe("SocketCAN", () => canSuite(guest));
  describe("an FTDI adapter", () => serialSuite(guest));
  describe("the end of a run", () => safetySuite(guest));
  describe("the native program", () => nativeSuite(guest, programs));
});
