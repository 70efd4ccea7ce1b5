// What tools' logs mean but do not say in their header. The first layout that matches is taken.

import { plainName } from "./titles.js";
import { type Quantity, UNITS } from "./units.js";

/** A unit, and how many of it one of the file's counts is. */
export type Measure = [unit: string, perCount?: number];

export interface Assumptions extends Partial<Record<Quantity, Measure>> {
  /** The name of the time column, where the usual choice would be wrong. */
  timeName?: RegExp;
}

export interface Layout {
  name: string;
  /** Is matched against the header's plain names, with a comma before and after each. */
  names: RegExp;
  /** Is matched against the lines above the header. */
  preamble?: RegExp;
  /** `stated` gives a number from those lines, by its name. `has` is for a filled column. */
  assume?(
    stated: (name: string) => number | undefined,
    has: (name: string) => boolean,
  ): Assumptions;
}

const SI: Assumptions = { gyroscope: ["rad/s"], accelerometer: ["m/s2"], magnetometer: ["uT"] };
const XSENS_TIME = /^sampletimefine$/;

const LAYOUTS: Layout[] = [
  { name: "Tickwork's samples", names: /,sensor,.*,(values)?x,/, assume: () => SI },
  { name: "Tickwork's wide", names: /^,(device,)?timeus,.*,suspect,$/, assume: () => SI },
  {
    name: "Gyroflow",
    names: /,gx,/,
    preamble: /GYROFLOW IMU LOG|CAMERA IMU LOG|^gscale\W/im,
    assume: (stated) => ({
      time: ["s", stated("tscale") ?? 0.001],
      gyroscope: ["rad/s", stated("gscale")],
      accelerometer: ["g", stated("ascale")],
      magnetometer: ["gauss", stated("mscale")],
    }),
  },
  {
    name: "Betaflight",
    names: /,gyroadcx,/,
    assume: (stated) => ({
      time: ["us"],
      gyroscope: ["deg/s", stated("blackbox_high_resolution") ? 0.1 : 1],
      accelerometer: ["g", 1 / (stated("acc_1G") ?? 2048)],
    }),
  },
  {
    name: "Xsens",
    names: /,(sampletimefine|(packet)?counter),/,
    preamble: /^\/\//m,
    assume(stated, has) {
      const rateHz = stated("Update Rate") ?? stated("Sample rate");
      // A wireless sensor leaves its times empty. Its counter also shows the packets that were lost.
      if (has("sampletimefine")) return { timeName: XSENS_TIME, time: ["us", 100] };
      return rateHz ? { timeName: /^(packet)?counter$/, time: ["s", 1 / rateHz] } : {};
    },
  },
  {
    name: "Movella DOT",
    names: /,sampletimefine,/,
    assume: () => ({ timeName: XSENS_TIME, time: ["us"], gyroscope: ["deg/s"] }),
  },
  {
    name: "OpenLog Artemis",
    names: /,(rtctime|imudegc|outputhz),/,
    assume: () => ({
      timeName: /^micros$/,
      gyroscope: ["deg/s"],
      accelerometer: ["mg"],
      magnetometer: ["uT"],
    }),
  },
  {
    name: "ROS",
    names: /(angularvelocity|linearacceleration)x,.*covariance|header(stamp|seq|frameid)/,
    assume: () => ({ gyroscope: ["rad/s"], accelerometer: ["m/s2"], magnetometer: ["T"] }),
  },
  { name: "EuRoC", names: /,[wa]rssx,/, assume: () => ({ time: ["ns"] }) },
  {
    name: "WitMotion",
    names: /,asx,|,chiptime,|,devicename,.*,anglex,/,
    assume: () => ({ gyroscope: ["deg/s"], accelerometer: ["g"] }),
  },
  {
    name: "Physics Toolbox",
    names: /,gfx,/,
    assume: () => ({ gyroscope: ["rad/s"], accelerometer: ["g"], magnetometer: ["uT"] }),
  },
  { name: "Sensor Logger", names: /,time,secondselapsed,/, assume: () => ({ time: ["ns"] }) },
  { name: "x-io", names: /,gyroscopex,.*,accelerometerx,|^,timestamp,xaxis,/ },
  {
    name: "phyphox",
    names: /^,time,(gyroscope|(linear)?acceleration|magneticfield)x,\w+,\w+,(absolute\w*,)?$/,
  },
];

/** The titles of tools' rows that have no header, and what such a row looks like. */
export const HEADERLESS = [
  {
    // `ros2 topic echo --csv` of a sensor_msgs/Imu, where each vector has nine covariances.
    row: /^\d+,\d+,[^,\d][^,]*(,[^,]+){37}$/,
    titles: `header.stamp.sec header.stamp.nanosec header.frame_id ${"- ".repeat(13)}
      angular_velocity.x angular_velocity.y angular_velocity.z ${"- ".repeat(9)}
      linear_acceleration.x linear_acceleration.y linear_acceleration.z`.split(/\s+/),
  },
];

/** `emptyNames` are those of the columns that have nothing in the first row. */
export function findLayout(
  names: string[],
  preamble: string[],
  emptyNames: string[],
): { name: string } & Assumptions {
  const [header, above] = [`,${names.join()},`, preamble.join("\n")];
  const stated = (name: string) => {
    const line = preamble.find((text) => plainName(text.slice(0, 80)).startsWith(plainName(name)));
    const [digits] = /(?<=[,;:=\s"])(\d+[.,]?\d*|\.\d+)(e[-+]?\d+)?/i.exec(line ?? "") ?? [];
    return Number(digits?.replace(",", ".")) || undefined;
  };
  const has = (name: string) => names.includes(name) && !emptyNames.includes(name);
  const layout = LAYOUTS.find(
    (each) => each.names.test(header) && (each.preamble?.test(above) ?? true),
  );
  return { name: layout?.name ?? "plain", ...layout?.assume?.(stated, has) };
}

export const defaultUnit = (kind: Quantity): string => Object.keys(UNITS[kind])[0] as string;
