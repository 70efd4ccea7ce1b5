// All that the screens show, as lines of `name: value`. Lengths are in metres whatever the units.

import { Command, Shell, Status, Text } from "tickwork/assembly";
import { fullTurn } from "../model/angles";
import { healthName, Tracker } from "../model/tracker";
import { addDuration } from "../model/units";
import { WaypointFinder } from "../model/waypoints";
import { Navigator } from "../screens/navigator";
import { WaypointsScreen } from "../screens/waypoints";
import { CardTask } from "../tasks/card";

function field(shell: Shell, name: string): Text {
  return shell.line().add(name).add(": ");
}

function printNumber(shell: Shell, name: string, value: f64, decimals: i32, unit: string): void {
  const line = field(shell, name);
  shell.print(isNaN(value) ? line.add("unknown") : line.fixed(value, decimals).add(unit));
}

export class StatusCommand extends Command {
  constructor(
    private tracker: Tracker,
    private navigator: Navigator,
    private card: CardTask,
    private waypoints: WaypointsScreen,
    private finder: WaypointFinder,
  ) {
    super("status", "", "show all that the tracker knows");
  }

  run(shell: Shell): Status {
    if (shell.arguments.count != 1) return Status.InvalidArgument;
    shell.print(field(shell, "screen").add(this.navigator.screen.name));
    shell.print(field(shell, "display").add(this.tracker.isAwake ? "on" : "asleep"));
    this.printCompass(shell);
    this.printTotals(shell);
    shell.print(field(shell, "waypoints").integer(this.finder.count));
    const target = this.waypoints.target;
    if (target >= 0) shell.print(field(shell, "target").integer(target + 1));
    this.printParts(shell);
    return Status.Ok;
  }

  private printCompass(shell: Shell): void {
    const tracker = this.tracker;
    // Rounded first, or it could read 360.0.
    printNumber(shell, "heading", fullTurn(nearest(tracker.headingDegrees * 10) / 10), 1, "");
    shell.print(field(shell, "north").add(tracker.knowsTrueNorth ? "true" : "magnetic"));
    printNumber(shell, "declination", tracker.declinationDegrees, 2, "");
    shell.print(field(shell, "accuracy").integer(tracker.accuracy).add(" of 3"));
  }

  private printTotals(shell: Shell): void {
    const tracker = this.tracker;
    const fix = tracker.fix;
    const line = field(shell, "fix");
    if (fix.isValid) line.fixed(fix.latitude, 6).add(", ").fixed(fix.longitude, 6);
    shell.print(fix.isValid ? line : line.add("none"));
    shell.print(field(shell, "satellites").integer(fix.satellites));
    printNumber(shell, "distance", tracker.odometer.distanceM, 0, " m");
    shell.print(addDuration(field(shell, "time"), tracker.elapsedUs));
    shell.print(addDuration(field(shell, "moving"), tracker.odometer.movingUs));
    printNumber(shell, "speed", tracker.odometer.speedMps, 1, " m/s");
    printNumber(shell, "climb", tracker.odometer.climbM, 0, " m");
    shell.print(field(shell, "steps").integer(tracker.steps));
  }

  private printParts(shell: Shell): void {
    const card = this.card;
    shell.print(field(shell, "recording").add(card.isRecording ? "on" : "off"));
    shell.print(field(shell, "points").integer(card.pointCount));
    shell.print(field(shell, "dropped").integer(card.points.dropped));
    shell.print(field(shell, "card").add(healthName(card.health)));
    shell.print(field(shell, "receiver").add(healthName(this.tracker.receiver)));
    shell.print(field(shell, "imu").add(healthName(this.tracker.imu)));
    printNumber(shell, "battery", this.tracker.batteryPercent, 0, " %");
  }
}
