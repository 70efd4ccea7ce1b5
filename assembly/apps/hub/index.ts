// The sensor hub: reads a BNO08x, prints its heading, lets pixels fall the way that is down, and
// serves a shell on the console.

import {
  animate,
  arcTangent2,
  Bno08x,
  SensorOutlet,
  boardHas,
  delay,
  DeviceKind,
  Display,
  FALLING_PIXELS_HEIGHT,
  FALLING_PIXELS_WIDTH,
  FallingPixels,
  FrameBuffer,
  HubEvent,
  isBno08xRvc,
  isConsoleInteractive,
  ms,
  NO_ACCURACY,
  now,
  openBno08x,
  openBno08xRvc,
  openDisplay,
  openShell,
  print,
  RecordQueue,
  Sample,
  seconds,
  Sensor,
  Shell,
  spawn,
  spawnWith,
  Status,
  Text,
} from "tickwork/assembly";
import { Attitude, AttitudeTracker } from "./attitude";
import { addSensorCommands } from "./commands";
import { configure, DEFAULT_PERIOD_US, describeEvent, wantedPeriodsUs } from "./device";

const STACK_BYTES = 1024;
const DEGREES_PER_RADIAN: f32 = 57.29578;
/** Lying flatter than this, in m/s² across the screen, the pixels keep their direction. */
const LEAST_TILT: f32 = 0.2;
/** After a key, the heading keeps out of the typist's way for this long. */
const QUIET_US = seconds(10);

function greet(shell: Shell): void {
  if (isConsoleInteractive()) shell.print("Tickwork hub. Type help for its commands.");
}

const imu: SensorOutlet = isBno08xRvc() ? openBno08xRvc() : openBno08x();
const frame = new FrameBuffer(FALLING_PIXELS_WIDTH, FALLING_PIXELS_HEIGHT);
const pixels = new FallingPixels(frame, { trails: false, ownsFrame: true });
const attitudes = new RecordQueue<Attitude>(1);

const shell = openShell({ greeting: greet });
const headingMs = shell.variable(
  "headingMs",
  200,
  "time between heading lines; 0 for none",
  0,
  3_600_000,
);
const trails = shell.variable("trails", 0, "1 to let the pixels leave trails", 0, 1);
trails.onChange = (value: f64): void => {
  pixels.trails = value != 0;
  frame.clear();
};
addSensorCommands(shell, imu);
wantedPeriodsUs[Sensor.RotationVector] = DEFAULT_PERIOD_US;

const sample = new Sample();
const tracker = new AttitudeTracker();

function followSensor(): void {
  while (imu.read(sample) == Status.Ok) {
    if (!tracker.update(sample)) continue;
    attitudes.overwrite(tracker.attitude);
    const up = tracker.up;
    if (abs(up.x) + abs(up.y) <= LEAST_TILT) continue;
    // The screen's x is the device's, its y runs the other way, and the reading points up.
    pixels.angleDegrees = arcTangent2(up.y, -up.x) * DEGREES_PER_RADIAN;
  }
}

const attitude = new Attitude();
const line = new Text();

function printHeadings(): void {
  let accuracy = NO_ACCURACY;
  while (attitudes.receive(attitude) == Status.Ok) {
    if (headingMs.value == 0 || shell.lastKeyUs > now() - QUIET_US) continue;
    if (attitude.accuracy != accuracy && attitude.accuracy != NO_ACCURACY) {
      print(line.clear().add("accuracy ").integer(attitude.accuracy).add(" of 3"));
    }
    accuracy = attitude.accuracy;
    print(attitude.describe(line.clear()));
    delay(ms(headingMs.value));
  }
}

const event = new HubEvent();

function printEvents(): void {
  while (imu.nextEvent(event) == Status.Ok) {
    const news = describeEvent(event);
    if (news) print(news);
  }
}

function setUp(device: Bno08x): void {
  configure(device, (news: string): void => print(news));
}

function showPixels(screen: Display): void {
  if (animate(pixels, screen) != Status.Ok) print("the screen has failed");
}

spawn("sensor", 5, followSensor, STACK_BYTES);
spawn("heading", 4, printHeadings, STACK_BYTES);
spawn("events", 3, printEvents, STACK_BYTES);
if (imu instanceof Bno08x) spawnWith<Bno08x>("set-up", 3, <Bno08x>imu, setUp, STACK_BYTES);
spawn("shell", 2, (): void => shell.run(), STACK_BYTES);
if (boardHas(DeviceKind.Display, "screen"))
  spawnWith<Display>("pixels", 1, openDisplay("screen"), showPixels, STACK_BYTES);
