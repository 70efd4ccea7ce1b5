// What Linux's i2c-dev, spidev and GPIO drivers do with each call, over a board's callback tables.

import { Status } from "../../../../host/index.js";
import { SimulatedPin } from "../../../../host/sim/index.js";
import { refuse } from "./kernel.js";

const NO_BYTES = new Uint8Array(0);
export const SPI_NO_CS = 0x40;
const I2C_ERRORS = { [Status.AddressNak]: "EREMOTEIO", [Status.BusTimeout]: "ETIMEDOUT" };

export function i2cDriver(bus) {
  return {
    I2C_FUNCS: () => 0,
    I2C_RDWR({ address, write, length }) {
      try {
        return [0, bus.transfer(address, write, length)];
      } catch (error) {
        return refuse(I2C_ERRORS[error.status] ?? "EIO");
      }
    },
  };
}

/** With `chipSelect`, the device hangs on that pin rather than on the controller's own. */
export function spiDriver(device, { chipSelect, canPark = true } = {}) {
  chipSelect?.watch((high) => high && device.transfer(NO_BYTES, false));
  return {
    mode: 0,
    SPI_IOC_RD_MODE() {
      return this.mode;
    },
    SPI_IOC_WR_MODE({ mode }) {
      if (mode & SPI_NO_CS && !canPark) refuse("EINVAL");
      this.mode = mode;
    },
    SPI_IOC_WR_BITS_PER_WORD: () => 0,
    SPI_IOC_MESSAGE({ write, speedHz, csChange }) {
      if (chipSelect?.read()) return [write.length, write.map(() => 0xff)];
      device.configure?.({ mode: this.mode & 3, frequencyHz: speedHz });
      return [write.length, device.transfer(write, chipSelect !== undefined || csChange === 1)];
    },
  };
}

/** `pins`, `names` and `consumers` go by offset. Other pins are made as they are asked for. */
export function gpioDriver(kernel, label, { pins = {}, names = {}, consumers = {} } = {}) {
  const pin = (offset) => (pins[offset] ??= new SimulatedPin(kernel.clock, true));
  /** The times, in microseconds of CLOCK_MONOTONIC, of the falls that have been sent. */
  const fallsUs = [];
  const configure = (offset, flags, level) =>
    pin(offset).configure({
      mode: flags.includes("DRAIN") ? "openDrain" : flags.includes("OUTPUT") ? "output" : "input",
      pull: flags.includes("PULL_UP") ? "up" : flags.includes("PULL_DOWN") ? "down" : "none",
      startHigh: level === 1,
    });
  return {
    pin,
    fallsUs,
    GPIO_GET_CHIPINFO: () => [54, label],
    GPIO_V2_GET_LINEINFO: ({ offset }) => [0, names[offset] ?? "", consumers[offset] ?? ""],
    GPIO_V2_GET_LINE({ offset, consumer, flags, level }, chip, socket) {
      if (consumers[offset] !== undefined) refuse("EBUSY");
      consumers[offset] = consumer;
      const report = (high, timeUs) => {
        if (!flags.includes(high ? "EDGE_RISING" : "EDGE_FALLING") || !socket.writable) return;
        if (!high) fallsUs.push(timeUs);
        const edge = BigUint64Array.of(BigInt(Math.round(timeUs)) * 1000n, high ? 1n : 0n);
        socket.write(new Uint8Array(edge.buffer));
      };
      let unwatch;
      const line = kernel.open(chip.node, socket);
      line.subject = { offset };
      line.configure = (newFlags, newLevel) => {
        configure(offset, (flags = newFlags), newLevel);
        unwatch?.();
        unwatch = flags.includes("EDGE") ? pin(offset).watch(report) : undefined;
      };
      line.configure(flags, level);
      line.hangUp = () => socket.end();
      line.onClose = () => {
        unwatch?.();
        consumers[offset] = undefined;
      };
      return line.id;
    },
    GPIO_V2_LINE_SET_CONFIG: ({ flags, level }, line) => line.configure(flags, level),
    GPIO_V2_LINE_GET_VALUES: (_, line) => (pin(line.subject.offset).read() ? 1 : 0),
    GPIO_V2_LINE_SET_VALUES: ({ level }, line) => pin(line.subject.offset).write(level === 1),
  };
}
