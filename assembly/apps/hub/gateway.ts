// The hub for a gateway, which has no screen: a BNO08x on a serial port, a shell, and JSON lines.

import {
  addSampleJson,
  Bno08x,
  fault,
  HubEvent,
  openShell,
  openUart,
  parseNumber,
  print,
  Sample,
  SAMPLE_JSON_CAPACITY,
  seconds,
  Sensor,
  SENSOR_LIMIT,
  sensorName,
  setting,
  spawn,
  Status,
  Text,
  textSetting,
  UartTransport,
} from "tickwork/assembly";
import { followWallClock, unixLeadUs } from "tickwork/assembly/ports/wasi/wall-clock";
import { addSensorCommands, periodUsAt, sensorCalled } from "./commands";
import { configure, DEFAULT_PERIOD_US, describeEvent, wantedPeriodsUs } from "./device";

const STACK_BYTES = 1024;
const COMMA = 0x2c;
const COLON = 0x3a;

const line = new Text(SAMPLE_JSON_CAPACITY);
const notice = new Text();

/** Reads a list such as `rotationVector:100,accelerometer:50`. */
function wantSensors(list: string): void {
  let sensor = -1;
  for (let index = 0; index <= list.length; index++) {
    const code = index < list.length ? list.charCodeAt(index) : COMMA;
    if (code != COMMA && code != COLON) {
      line.character(code);
      continue;
    }
    const periodUs = sensor < 0 ? DEFAULT_PERIOD_US : periodUsAt(parseNumber(line.toString()));
    if (sensor < 0) sensor = sensorCalled(line.toString());
    if (sensor == SENSOR_LIMIT || periodUs < 0) {
      notice.add('the setting "sensors" takes SENSOR:HZ, and not "').add(line.toString());
      fault(Status.InvalidArgument, notice.add('"').toString());
    }
    wantedPeriodsUs[sensor] = periodUs;
    if (code == COMMA) sensor = -1;
    line.clear();
  }
}

wantSensors(textSetting("sensors", sensorName(Sensor.RotationVector)));
const givesUnixTime = setting("unixTime", 0) != 0;
if (givesUnixTime) followWallClock();
const port = openUart("imu");
const imu = new Bno08x(new UartTransport(port));
const shell = openShell();
addSensorCommands(shell, imu);
const sample = new Sample();
const event = new HubEvent();

function say(news: string): void {
  print(notice.clear().add('{"event":"').add(news).add('"}'));
}

function printSamples(): void {
  while (imu.read(sample) == Status.Ok) {
    if (givesUnixTime && followWallClock()) say("the clock was set");
    sample.timeUs += unixLeadUs;
    print(addSampleJson(line.clear(), sample));
  }
}

/** A port that has gone cannot be set up again from here, so that is left to whoever started us. */
function printEvents(): void {
  while (!port.hasEnded) {
    const news = imu.nextEvent(event, seconds(1)) == Status.Ok ? describeEvent(event) : null;
    if (news) say(news);
  }
  fault(Status.Closed, "the serial port has closed");
}

spawn("samples", 4, printSamples, STACK_BYTES);
spawn("events", 3, printEvents, STACK_BYTES);
spawn("set-up", 3, (): void => configure(imu, say), STACK_BYTES);
spawn("shell", 2, (): void => shell.run(), STACK_BYTES);
