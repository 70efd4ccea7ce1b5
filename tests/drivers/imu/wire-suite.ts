// What each driver puts on the wire, worked out from the data sheets with no simulator involved.

import { describe, expect, it } from "vitest";
import { hex, RecordingBus } from "./recording-bus.js";
import { configure, runScript } from "./script.js";

const ST_START = "0d=00 0a=00 12=01 18=e2 12=44 0b=80 0d=00 0a=00 10=00 11=02";
const ST_WRITES = {
  address: 0x6a,
  start: ST_START,
  // 104 Hz, 16 g and 2000 dps; then 6667 Hz, 4 g and 125 dps with 200 readings, or 400 words.
  latest: [{ rate: 3, accelerometerRange: 3, gyroscopeRange: 4 }, "0d=00 0a=00 10=44 11=4c 0d=02"],
  fifo: [
    { rate: 9, accelerometerRange: 1, watermark: 200 },
    "0d=00 0a=00 10=a8 11=a2 07=90 08=01 09=aa 0a=06 0d=08",
  ],
} as const;

const CHIPS = [
  { driver: "lsm6dso", idRegister: 0x0f, fixed: { 0x0f: 0x6c, 0x18: 0xe0 }, ...ST_WRITES },
  {
    driver: "ism330dhcx",
    idRegister: 0x0f,
    fixed: { 0x0f: 0x6b, 0x18: 0xe0 },
    ...ST_WRITES,
    // 12.5 Hz, 8 g and 4000 dps.
    latest: [{ accelerometerRange: 2, gyroscopeRange: 5 }, "0d=00 0a=00 10=1c 11=11 0d=02"],
  },
  {
    driver: "icm42688",
    address: 0x68,
    idRegister: 0x75,
    fixed: { 0x75: 0x47, 0x2d: 0x10, 0x4d: 0x91, 0x7a: 0xc3, 0x7c: 0x5f, 0x13: 0x05 },
    start:
      "11=01 76=01 7c=50 7c=50 7a=83 76=00 13=09 4d=51 14=03 65=00 16=00 64=00 4f=eb 50=6b 4e=00",
    // 500 Hz, 16 g and 250 dps; then 4 kHz, 4 g and 2000 dps with 20 readings, or 320 bytes.
    latest: [
      { rate: 5, accelerometerRange: 3, gyroscopeRange: 4 },
      "65=00 16=00 64=00 4f=6f 50=0f 4e=0f 65=08",
    ],
    fifo: [
      { rate: 8, accelerometerRange: 1, gyroscopeRange: 7, watermark: 20 },
      "65=00 16=00 64=60 4f=04 50=44 5f=6f 60=40 61=01 4e=0f 16=40 4b=02 65=04",
    ],
  },
  {
    driver: "mpu6050",
    address: 0x68,
    idRegister: 0x75,
    fixed: { 0x75: 0x68 },
    start: "6b=80 6b=01 38=00 23=00 6a=00 6b=41",
    // 100 Hz, 8 g and 500 dps; then 1 kHz and 16 g with no gyroscope.
    latest: [
      { rate: 5, accelerometerRange: 2, gyroscopeRange: 1 },
      "6b=01 38=00 23=00 6a=00 6c=00 1a=03 19=09 1b=08 1c=10 37=00 38=01",
    ],
    fifo: [
      { gyroscope: false, rate: 10, accelerometerRange: 3, watermark: 20 },
      "6b=01 38=00 23=00 6a=00 6c=03 1a=01 19=00 1b=00 1c=18 37=00 6a=04 6a=40 23=08 38=10",
    ],
  },
  {
    driver: "bmi270",
    address: 0x68,
    idRegister: 0x00,
    fixed: { 0x00: 0x24, 0x21: 0x01, 0x7c: 0x03 },
    start: "7e=b6 7c=02 59=00 59=01 2f=00 48=00 53=0a 58=00 49=10 7d=00",
    // 100 Hz, 8 g and 2000 dps; then 1600 Hz, 2 g and 125 dps with 20 readings, or 260 bytes.
    latest: [
      { rate: 2, accelerometerRange: 2, gyroscopeRange: 4 },
      "58=00 49=10 40=a8 41=02 42=e8 43=00 7d=0e 58=04",
    ],
    fifo: [
      { rate: 6, watermark: 20 },
      "58=00 49=10 40=ac 41=00 42=ec 43=04 7d=0e 46=04 47=01 49=d0 7e=b0 58=02",
    ],
  },
  {
    driver: "adxl345",
    address: 0x53,
    idRegister: 0x00,
    fixed: { 0x00: 0xe5 },
    start: "1e=00 1f=00 20=00 2d=00 2e=00 38=00 31=08",
    // 100 Hz and 16 g; then 800 Hz and 4 g, with a watermark that has to be cut to five bits.
    latest: [
      { gyroscope: false, rate: 10, accelerometerRange: 3 },
      "2d=00 2e=00 38=00 31=0b 2c=0a 2f=00 2e=80 2d=08",
    ],
    fifo: [
      { gyroscope: false, rate: 13, accelerometerRange: 1, watermark: 99 },
      "2d=00 2e=00 38=00 31=09 2c=0d 38=9f 2f=00 2e=02 2d=08",
    ],
  },
] as const;

const BMI270 = { 0x00: 0x24, 0x21: 0x01 };
const isUpload = (write: string): boolean => /^5[be]=/.test(write);

export function describeWire(): void {
  describe.each(CHIPS)("$driver on a recording bus", (chip) => {
    it("writes what its data sheet asks for", async () => {
      const bus = new RecordingBus(chip.fixed);
      const phases: string[] = [];
      const note = (): void => {
        phases.push(bus.writes.filter((write) => !isUpload(write)).join(" "));
        bus.writes = [];
      };
      const steps = ["start", note, configure(chip.latest[0]), note, configure(chip.fifo[0]), note];
      const results = await runScript(chip.driver, bus.i2c(), steps);
      expect(phases).toEqual([chip.start, chip.latest[1], chip.fifo[1]]);
      expect(results("configure").map(({ status }) => status)).toEqual(["Ok", "Ok"]);
      expect([...bus.addresses]).toEqual([chip.address]);
    });

    it.each([0x00, 0x71, 0xff])("writes nothing to a chip whose id is %i", async (id) => {
      const bus = new RecordingBus({ [chip.idRegister]: id });
      const results = await runScript(chip.driver, bus.i2c(), ["identify", "start"]);
      expect(results("identify")).toMatchObject([{ status: "WrongDevice", id }]);
      expect(results("start")).toMatchObject([{ status: "WrongDevice", id }]);
      expect(bus.writes).toEqual([]);
    });

    it("gives up a self-test that gets no readings", async () => {
      const results = await runScript(chip.driver, new RecordingBus(chip.fixed).i2c(), [
        "start",
        "selfTest",
      ]);
      expect(results("selfTest")).toMatchObject([{ status: "Timeout", testedAxes: 0 }]);
    });
  });

  describe("on a recording bus", () => {
    it.each([
      ["lsm6dso", "Timeout", { 0x0f: 0x6c, 0x12: 0x01 }],
      ["icm42688", "Timeout", { 0x75: 0x47 }],
      ["bmi270", "DeviceRefused", { 0x00: 0x24 }],
      ["bmi270", "DeviceRefused", { 0x00: 0x24, 0x21: 0x02 }],
    ])("a %s that does not come up gives %s", async (driver, status, fixed) => {
      const results = await runScript(driver, new RecordingBus(fixed).i2c(), ["start"]);
      expect(results("start")).toMatchObject([{ status }]);
    });

    it("an MPU-6050 with no revision and the product id 4 gets the range code below", async () => {
      const bus = new RecordingBus({ 0x75: 0x68, 0x0c: 0x54 });
      await runScript("mpu6050", bus.i2c(), ["start", configure({ accelerometerRange: 2 })]);
      expect(bus.writes).toContain("1c=08");
    });

    it("the ICM-42688-P gets a write after each fetch on I2C", async () => {
      const bus = new RecordingBus({ 0x75: 0x47, 0x2d: 0x18 });
      await runScript("icm42688", bus.i2c(), ["start", configure({}), "latest"]);
      expect(bus.writes.at(-1)).toBe("75=00");
    });

    it("the ICM-42688-P leaves another bank before it believes the id", async () => {
      const bus = new RecordingBus({ 0x76: 2 });
      await runScript("icm42688", bus.i2c(), ["start"]);
      expect(bus.writes).toEqual(["76=00"]);
    });

    it.each([
      ["I2C", 32, ["5b=0000", "5b=0001", "5b=00ff"]],
      ["SPI", 256, ["5b=0000", "5b=0008", "5b=00f8"]],
    ])("the BMI270's file goes up whole over %s", async (name, chunkBytes, addresses) => {
      const bus = new RecordingBus(BMI270);
      await runScript("bmi270", name === "SPI" ? bus.spi(1) : bus.i2c(), ["start"]);
      const upload = bus.writes.slice(bus.writes.indexOf("59=00") + 1, bus.writes.indexOf("59=01"));
      expect(upload).toHaveLength((2 * 8192) / chunkBytes);
      expect([upload[0], upload[2], upload.at(-2)]).toEqual(addresses);
      const chunks = upload
        .filter((write) => write.startsWith("5e="))
        .map((write) => write.slice(3));
      expect(chunks.join("")).toBe(hex(Array.from({ length: 8192 }, (_, index) => index % 251)));
    });

    it.each([0, 8191, 8194])(
      "the BMI270 refuses a file of %i bytes",
      async (configurationBytes) => {
        const bus = new RecordingBus(BMI270);
        const results = await runScript(
          "bmi270",
          { ...bus.i2c(), settings: { configurationBytes } },
          ["start"],
        );
        expect(results("start")).toMatchObject([{ status: "NeedsConfiguration" }]);
        expect(bus.writes).toEqual([]);
      },
    );

    it("the BMI270 is turned to SPI before its id is read, and again after its reset", async () => {
      const bus = new RecordingBus(BMI270);
      await runScript("bmi270", bus.spi(1), ["start"]);
      expect(bus.transfers.slice(0, 5)).toEqual(["800000", "800000", "7eb6", "800000", "fc0000"]);
    });

    it("the ADXL345 is asked for a burst with bit 6 on SPI", async () => {
      const bus = new RecordingBus({ 0x00: 0xe5, 0x30: 0x80 });
      await runScript("adxl345", bus.spi(0, 0x3f), [
        "start",
        configure({ gyroscope: false }),
        "latest",
      ]);
      expect(bus.transfers.slice(-3)).toEqual(["b000", "f2000000000000", "b100"]);
    });
  });
}
