// The pocket tracker: totals, a compass, waypoints and recorded tracks, on a 1-bit display with
// four buttons. This file finds the board's parts and gives each a task. Any part may be missing.

import {
  boardHas,
  DeviceKind,
  FrameBuffer,
  isBno08xRvc,
  isConsoleInteractive,
  openAdc,
  openAtlas,
  openBno08x,
  openDisplay,
  openPin,
  openShell,
  openStorage,
  openUart,
  Shell,
  spawn,
} from "tickwork/assembly";
import { PressCommand, RecordCommand, ScreenCommand } from "./commands/controls";
import { StatusCommand } from "./commands/status";
import { GotoCommand, WaypointsCommand } from "./commands/waypoints";
import { Tracker } from "./model/tracker";
import { Choice, WaypointFinder } from "./model/waypoints";
import { CompassScreen } from "./screens/compass";
import { MapScreen } from "./screens/map";
import { Navigator } from "./screens/navigator";
import { HEIGHT, KEY_NAMES, WIDTH } from "./screens/screen";
import { SettingsScreen } from "./screens/settings";
import { SplashScreen } from "./screens/splash";
import { StatusBar } from "./screens/status-bar";
import { TotalsScreen } from "./screens/totals";
import { WaypointsScreen } from "./screens/waypoints";
import { BatteryTask } from "./tasks/battery";
import { ButtonTask } from "./tasks/button";
import { CardTask } from "./tasks/card";
import { DisplayTask } from "./tasks/display";
import { ImuPowerTask } from "./tasks/imu-power";
import { MotionTask } from "./tasks/motion";
import { PositionTask } from "./tasks/position";
import { SummaryTask } from "./tasks/summary";

const SMALL_STACK_BYTES = 1024;
const LARGE_STACK_BYTES = 2048;

function hasImu(): bool {
  const isOnBus =
    boardHas(DeviceKind.I2c, "imu") ||
    boardHas(DeviceKind.Spi, "imu") ||
    boardHas(DeviceKind.Uart, "imu");
  // In RVC mode it knows no north, and counts no steps.
  return isOnBus && !isBno08xRvc();
}

function greet(shell: Shell): void {
  if (isConsoleInteractive()) shell.print("Tickwork pocket tracker. Type help for its commands.");
}

const atlas = boardHas(DeviceKind.Atlas, "atlas") ? openAtlas("atlas") : null;
const storage = boardHas(DeviceKind.Storage, "card") ? openStorage("card") : null;
const display = boardHas(DeviceKind.Display, "screen") ? openDisplay("screen") : null;
const tracker = new Tracker();
const card = new CardTask(tracker, storage);

const frame = new FrameBuffer(WIDTH, HEIGHT);
const bar = new StatusBar(tracker, card);
const waypoints = new WaypointsScreen(
  tracker,
  bar,
  new WaypointFinder(atlas, tracker.fix),
  new Choice(tracker, atlas),
);
const navigator = new Navigator(tracker, new SplashScreen(tracker, frame), [
  new TotalsScreen(tracker, bar, card),
  new CompassScreen(tracker, bar),
  waypoints,
  new MapScreen(tracker, bar, card),
  new SettingsScreen(tracker, bar, card),
]);

const shell = openShell({ greeting: greet });
const finder = new WaypointFinder(atlas, tracker.fix);
shell.add(new StatusCommand(tracker, navigator, card, waypoints, finder));
shell.add(new PressCommand(navigator, card));
shell.add(new ScreenCommand(navigator));
shell.add(new RecordCommand(tracker, card));
shell.add(new WaypointsCommand(tracker, finder));
shell.add(new GotoCommand(navigator, waypoints, finder));

// What cannot wait comes first: the sensors, the buttons, the card, and only then the picture.
if (hasImu()) {
  const imu = openBno08x();
  new MotionTask(tracker, imu).start("motion", 7, SMALL_STACK_BYTES);
  new ImuPowerTask(tracker, imu).start("imu power", 7, LARGE_STACK_BYTES);
}
if (boardHas(DeviceKind.Uart, "gps"))
  new PositionTask(tracker, openUart("gps"), atlas, card).start("position", 6, LARGE_STACK_BYTES);
for (let key = 0; key < KEY_NAMES.length; key++) {
  const name = "button." + KEY_NAMES[key];
  if (boardHas(DeviceKind.Pin, name))
    new ButtonTask(navigator, key, openPin(name)).start(name, 5, SMALL_STACK_BYTES);
}
card.start("card", 4, LARGE_STACK_BYTES);
if (boardHas(DeviceKind.Adc, "battery"))
  new BatteryTask(tracker, openAdc("battery")).start("battery", 3, SMALL_STACK_BYTES);
new DisplayTask(tracker, navigator, frame, display).start("display", 2, LARGE_STACK_BYTES);
spawn("shell", 1, (): void => shell.run(), LARGE_STACK_BYTES);
if (!isConsoleInteractive()) new SummaryTask(tracker).start("summary", 1, SMALL_STACK_BYTES);
