// Drives the chip that the settings name through a script, and prints a JSON line for each result.

import {
  delay,
  Edge,
  I2cRegisters,
  now,
  openI2c,
  openPin,
  openSpi,
  print,
  Semaphore,
  setting,
  Slot,
  spawn,
  SpiRegisters,
  Status,
  statusName,
  Text,
  textSetting,
} from "tickwork/assembly";
import { allChips } from "tickwork/assembly/drivers/imu/catalogue";
import { ChipSettings, ImuChip, SelfTest } from "tickwork/assembly/drivers/imu/chip";
import { Reading, Readings } from "tickwork/assembly/drivers/imu/reading";
import { MockImu, MockImuOptions } from "tickwork/assembly/drivers/imu/mock/mock-imu";

const chips = allChips();
const chip = chipNamed(textSetting("driver"));
const steps = textSetting("script")
  .split(";")
  .map<string[]>((step: string): string[] => step.split(" "));
const line = new Text(600);
const settings = new ChipSettings();
const reading = new Reading();
const readings = new Readings(<i32>setting("capacity", 600));
const celsius = new Slot<f32>();
const result = new SelfTest();
const edges = new Semaphore(0, 1);

function mockFromSettings(): MockImu {
  const options = new MockImuOptions();
  options.accelerometerRange = setting("accelerometerRange", options.accelerometerRange);
  options.gyroscopeRange = setting("gyroscopeRange", options.gyroscopeRange);
  options.accelerometerNoise = setting("accelerometerNoise");
  options.gyroscopeNoise = setting("gyroscopeNoise");
  options.seed = <u32>setting("seed");
  const mock = new MockImu(options);
  mock.rateY = setting("rateY");
  return mock;
}

function chipNamed(driver: string): ImuChip {
  if (driver == "mock") return mockFromSettings();
  let index = 0;
  while (chips[index].spec.driver != driver) index++;
  return chips[index];
}

function connect(): void {
  const bus = textSetting("bus");
  if (bus == "spi") {
    const spi = chip.spec.spi!;
    const device = openSpi("imu");
    device.configure(spi.mode, spi.frequencyHz);
    chip.attach(new SpiRegisters(device, spi.format), true);
  } else if (bus == "i2c") {
    chip.attach(new I2cRegisters(openI2c("imu"), chip.spec.addresses[0]), false);
  }
  if (setting("hasPin")) {
    openPin("imu").onEdge(Edge.Rising, (): void => {
      edges.give();
    });
  }
  const configurationBytes = <i32>setting("configurationBytes", chip.spec.configurationBytes);
  if (configurationBytes == 0) return;
  const configuration = new StaticArray<u8>(configurationBytes);
  for (let index = 0; index < configurationBytes; index++) configuration[index] = <u8>(index % 251);
  chip.configuration = configuration;
}

function begin(step: string, status: Status): void {
  line.clear().add('{"step":"').add(step).add('","status":"').add(statusName(status)).add('"');
  field("timeUs", <f64>now());
}

function field(name: string, value: f64): void {
  line.add(',"').add(name).add('":').number(value);
}

function end(): void {
  print(line.add("}"));
}

function axes(at: usize): void {
  line.add(',"values":[');
  for (let axis = 0; axis < 6; axis++) line.add(axis ? "," : "").number(load<f32>(at + 4 * axis));
  line.add("]");
}

function report(step: string, status: Status, values: Reading): void {
  begin(step, status);
  if (status == Status.Ok) axes(changetype<usize>(values));
  end();
}

function list(name: string, values: StaticArray<f64>): void {
  line.add(',"').add(name).add('":[');
  for (let index = 0; index < values.length; index++)
    line.add(index ? "," : "").number(values[index]);
  line.add("]");
}

function describe(): void {
  const gyroscope = chip.spec.gyroscope;
  begin("spec", Status.Ok);
  field("fifoReadings", chip.spec.fifoReadings);
  list("ratesHz", chip.spec.ratesHz);
  list("accelerometerRanges", chip.spec.accelerometer.ranges);
  if (gyroscope) list("gyroscopeRanges", gyroscope.ranges);
  end();
}

function periodUs(): i64 {
  return <i64>(1e6 / chip.spec.ratesHz[settings.rate]);
}

function poll(): Status {
  let status = chip.readLatest(reading);
  for (let tries = 0; status == Status.Empty && tries < 40; tries++) {
    delay(periodUs() / 8);
    status = chip.readLatest(reading);
  }
  return status;
}

function drain(): void {
  readings.clear();
  begin("drain", chip.drain(readings));
  field("length", readings.length);
  line.add(',"hasOverflowed":').add(readings.hasOverflowed ? "true" : "false");
  end();
  for (let index = 0; index < readings.length; index++)
    report("drained", Status.Ok, readings.at(index));
}

function configure(words: string[]): Status {
  settings.accelerometer = words[1] == "1";
  settings.gyroscope = words[2] == "1";
  settings.rate = I32.parseInt(words[3]);
  settings.accelerometerRange = I32.parseInt(words[4]);
  settings.gyroscopeRange = I32.parseInt(words[5]);
  settings.watermark = I32.parseInt(words[6]);
  // Old edges go first: on a slow bus, the first new one can come before the call returns.
  edges.take(0);
  return chip.configure(settings);
}

function perform(words: string[]): void {
  const step = words[0];
  if (step == "spec") return describe();
  if (step == "drain") return drain();
  if (step == "latest") return report(step, chip.readLatest(reading), reading);
  if (step == "poll") return report(step, poll(), reading);
  if (step == "configure") begin(step, configure(words));
  else if (step == "delay") begin(step, delay(I64.parseInt(words[1])));
  else if (step == "edge") begin(step, edges.take(1_000_000));
  else if (step == "identify" || step == "start") {
    begin(step, step == "start" ? chip.start() : chip.identify());
    field("id", chip.idRead);
  } else if (step == "temperature") {
    begin(step, chip.readTemperature(celsius));
    field("celsius", celsius.value);
  } else if (step == "selfTest") {
    begin(step, chip.selfTest(result));
    axes(changetype<usize>(result));
    field("testedAxes", result.testedAxes);
    field("failedAxes", result.failedAxes);
  } else begin(step, Status.Ok);
  end();
}

connect();
spawn("script", 2, (): void => {
  for (let index = 0; index < steps.length; index++) perform(steps[index]);
});
