import { checkInteger, refuse } from "../checks.js";
import { MemberState, MOST_ARRAY_MEMBERS } from "../generated/math.js";
import type { FloatArray, Quaternion, Vector3 } from "../math/types.js";
import type { BuildChoice } from "../runtime/embedded.js";
import { FusionCore, putFirst } from "./core.js";
import { checkRange } from "./options.js";
import {
  checkArray,
  countRows,
  countTimes,
  eachBatch,
  type ImuReadings,
  putRows,
} from "./readings.js";

/** A sensor's bias as a straight line in temperature, in the sensor's own axes and unit. */
export interface ThermalBias {
  /** At 25 °C. */
  offset: Vector3;
  perCelsius: Vector3;
}

/** How one IMU of an `ImuArray` is mounted, and its known biases. */
export interface MemberOptions {
  /** From this IMU's axes to the body's. */
  mounting?: Quaternion;
  gyroscopeBias?: Partial<ThermalBias>;
  accelerometerBias?: Partial<ThermalBias>;
}

/** When an `ImuArray` takes a member to be wrong. */
export interface ImuArrayOptions extends BuildChoice {
  /** How far from the median a member may read, beyond 5 % of the reading. 0.1 rad/s by default. */
  gyroscopeTolerance?: number;
  /** 1.5 m/s² by default. */
  accelerometerTolerance?: number;
}

/** One member's recording, for `ImuArray.combineBatch`. */
export interface MemberReadings extends Omit<ImuReadings, "magnetometer"> {
  celsius?: FloatArray;
}

/** Whether a member of an `ImuArray` is used, and its bias. */
export interface MemberStatus {
  /**
   * `silent` after 100 ms with no usable readings. `stuck` once a sensor has repeated a reading 32
   * times while another member's changes. `wrong` after 50 ms beyond the tolerance. It is `healthy`
   * again after agreeing for 1 s.
   */
  state: "healthy" | "silent" | "stuck" | "wrong";
  /** How often it has been voted out. */
  failureCount: number;
  /** As given, or as learnt. */
  gyroscopeBias: ThermalBias;
}

/** What the members of an `ImuArray` read together at one time. */
export interface CombinedReading {
  gyroscope: Vector3;
  accelerometer: Vector3;
  /** How many members it is the mean of. */
  memberCount: number;
  /** There was no majority, as when two members disagree. */
  isDisputed: boolean;
}

const STATE_NAMES = {
  [MemberState.Healthy]: "healthy",
  [MemberState.Silent]: "silent",
  [MemberState.Stuck]: "stuck",
  [MemberState.Wrong]: "wrong",
} as const;

/** Several IMUs on one rigid body, combined into one with less noise that outlives a failure. */
export class ImuArray {
  private readonly core: FusionCore;
  private readonly memberCount: number;

  constructor(members: readonly MemberOptions[], options: ImuArrayOptions = {}) {
    checkInteger("the number of members", members.length, 1, MOST_ARRAY_MEMBERS);
    this.memberCount = members.length;
    this.core = new FusionCore(options);
    const tolerance = (name: "gyroscopeTolerance" | "accelerometerTolerance") =>
      options[name] === undefined ? NaN : checkRange(name, options[name], 0, Infinity);
    this.core.calls.setTolerances(
      tolerance("gyroscopeTolerance"),
      tolerance("accelerometerTolerance"),
    );
    members.forEach((member, index) => this.configure(index, member));
  }

  /** Turn this on only while the body is at rest: readings are then fitted as gyroscope bias. */
  learnBias(isLearning: boolean): void {
    for (let member = 0; member < this.memberCount; member++) {
      this.core.calls.setLearningBias(member, isLearning);
    }
  }

  /**
   * Takes readings in the member's own axes, timed by the clock that all members share. It keeps
   * the latest 256. Without a temperature it uses the last one.
   */
  add(
    member: number,
    timeUs: number,
    gyroscope: Vector3,
    accelerometer: Vector3,
    celsius = NaN,
  ): void {
    const { core } = this;
    this.checkMember(member);
    core.timesUs[0] = timeUs;
    putFirst(core.rates, gyroscope);
    putFirst(core.accelerations, accelerometer);
    core.temperatures[0] = celsius;
    core.calls.addReadings(member, 1);
  }

  /**
   * The mean, in body axes, of what the sound members read at `timeUs`, which should be about one
   * sample old so that each has a reading after it. Null if no member has readings around then.
   */
  combine(timeUs: number): CombinedReading | null {
    const { core } = this;
    core.timesUs[0] = timeUs;
    const memberCount = core.calls.combine();
    if (memberCount === 0) return null;
    return {
      gyroscope: core.vector(core.rates.byteOffset),
      accelerometer: core.vector(core.accelerations.byteOffset),
      memberCount,
      isDisputed: core.calls.isDisputed() !== 0,
    };
  }

  /**
   * Adds a recording of any length for each member, and combines them at each of `timesUs`. The
   * result suits an `OrientationFilter`: a row is NaN where no member has readings.
   */
  combineBatch(members: readonly MemberReadings[], timesUs: Float64Array): ImuReadings {
    if (members.length !== this.memberCount) {
      refuse(
        `the array has ${this.memberCount} members, but there are readings for ${members.length}`,
      );
    }
    const { core } = this;
    const feeds = members.map((readings, member) => this.feed(member, readings));
    const gyroscope = new Float32Array(3 * countTimes(timesUs)).fill(NaN);
    const accelerometer = gyroscope.slice();
    timesUs.forEach((timeUs, row) => {
      if (Number.isFinite(timeUs)) for (const feed of feeds) feed(timeUs);
      core.timesUs[0] = timeUs;
      if (core.calls.combine() === 0) return;
      gyroscope.set(core.rates.subarray(0, 3), 3 * row);
      accelerometer.set(core.accelerations.subarray(0, 3), 3 * row);
    });
    for (const feed of feeds) feed(Infinity);
    return { timesUs, gyroscope, accelerometer };
  }

  status(member: number): MemberStatus {
    const { core } = this;
    this.checkMember(member);
    return {
      state: STATE_NAMES[core.calls.memberState(member)],
      failureCount: core.calls.failureCount(member),
      gyroscopeBias: {
        offset: core.vector(core.calls.biasOffset(member, true)),
        perCelsius: core.vector(core.calls.biasSlope(member, true)),
      },
    };
  }

  /** Forgets readings and failures. Mountings and biases stay. */
  reset(): void {
    this.core.calls.resetArray();
  }

  private checkMember(member: number): void {
    checkInteger("member", member, 0, this.memberCount - 1);
  }

  private configure(
    member: number,
    { mounting, gyroscopeBias, accelerometerBias }: MemberOptions,
  ): void {
    const { calls } = this.core;
    const put = (name: string, address: number, value: Vector3 | Quaternion | undefined) => {
      if (value === undefined) return;
      const parts = [
        ...(name === "mounting" ? [(value as Quaternion).w] : []),
        value.x,
        value.y,
        value.z,
      ];
      if (!parts.every(Number.isFinite))
        refuse(`the ${name} of member ${member} must be finite numbers`);
      this.core.putFloats(address, ...parts);
    };
    put("mounting", calls.mounting(member), mounting);
    put("gyroscopeBias", calls.biasOffset(member, true), gyroscopeBias?.offset);
    put("gyroscopeBias", calls.biasSlope(member, true), gyroscopeBias?.perCelsius);
    put("accelerometerBias", calls.biasOffset(member, false), accelerometerBias?.offset);
    put("accelerometerBias", calls.biasSlope(member, false), accelerometerBias?.perCelsius);
  }

  /** Returns a function that adds the member's rows as far as the first at or after a time. */
  private feed(member: number, readings: MemberReadings): (untilUs: number) => void {
    const { core } = this;
    const { timesUs, celsius } = readings;
    const count = countRows(readings);
    if (celsius !== undefined) checkArray("celsius", celsius, 1, count);
    let next = 0;
    return (untilUs) => {
      const first = next;
      while (next < count && !((timesUs[next - 1] ?? NaN) >= untilUs)) next++;
      eachBatch(next - first, (start, end) => {
        putRows(core, readings, first + start, first + end);
        if (celsius === undefined) core.temperatures.fill(NaN, 0, end - start);
        else core.temperatures.set(celsius.subarray(first + start, first + end));
        core.calls.addReadings(member, end - start);
      });
    };
  }
}
