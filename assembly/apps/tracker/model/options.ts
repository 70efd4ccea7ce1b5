// What the user can set. Keys and values are stored, so they never change their meaning.

import { setting, SettingsFile } from "tickwork/assembly";
import { areParallel, Axis } from "./pose";

export class Option {
  /** Whether the user has set it since the start, which outweighs the file. */
  isChanged: bool = false;
  private index: i32 = 0;

  /** A board's setting of the same name takes the place of `initial`. */
  constructor(
    readonly key: string,
    initial: i32,
    private values: StaticArray<i32>,
    readonly labels: StaticArray<string>,
  ) {
    this.choose(initial);
    this.choose(setting(key, initial));
  }

  get value(): i32 {
    return this.values[this.index];
  }

  get label(): string {
    return this.labels[this.index];
  }

  /** Changes nothing unless `value` is one of the choices. */
  choose(value: f64): void {
    for (let index = 0; index < this.values.length; index++) {
      if (<f64>this.values[index] == value) this.index = index;
    }
  }

  next(): void {
    this.index = (this.index + 1) % this.values.length;
  }
}

const AXES: StaticArray<i32> = [0, 1, 2, 3, 4, 5];
const AXIS_NAMES: StaticArray<string> = ["+x", "-x", "+y", "-y", "+z", "-z"];

export class Options {
  readonly imperial: Option = new Option("imperial", 0, [0, 1], ["metric", "imperial"]);
  readonly magnetic: Option = new Option("magnetic", 0, [0, 1], ["true", "magnetic"]);
  readonly faceAxis: Option = new Option("faceAxis", Axis.PlusZ, AXES, AXIS_NAMES);
  readonly topAxis: Option = new Option("topAxis", Axis.PlusY, AXES, AXIS_NAMES);
  readonly sleepSeconds: Option = new Option(
    "sleepSeconds",
    120,
    [15, 30, 60, 120, 300, 0],
    ["15 s", "30 s", "1 min", "2 min", "5 min", "never"],
  );
  readonly intervalSeconds: Option = new Option(
    "intervalSeconds",
    5,
    [1, 2, 5, 10, 30, 60],
    ["1 s", "2 s", "5 s", "10 s", "30 s", "1 min"],
  );
  readonly all: Option[] = [];

  constructor() {
    this.all.push(this.imperial);
    this.all.push(this.magnetic);
    this.all.push(this.faceAxis);
    this.all.push(this.topAxis);
    this.all.push(this.sleepSeconds);
    this.all.push(this.intervalSeconds);
    this.squareAxes();
  }

  advance(option: Option): void {
    option.next();
    option.isChanged = true;
    this.squareAxes();
  }

  readFrom(file: SettingsFile): void {
    for (let index = 0; index < this.all.length; index++) {
      const option = this.all[index];
      if (!option.isChanged) option.choose(file.get(option.key, NaN));
    }
    this.squareAxes();
  }

  writeTo(file: SettingsFile): void {
    for (let index = 0; index < this.all.length; index++) {
      file.set(this.all[index].key, this.all[index].value);
    }
  }

  /** The top of the screen cannot lie along the axis that points out of it. */
  private squareAxes(): void {
    while (areParallel(this.topAxis.value, this.faceAxis.value)) this.topAxis.next();
  }
}
