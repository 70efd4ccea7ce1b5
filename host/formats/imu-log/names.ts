// What people and tools call their columns. Names are in lower case, with nothing between words.

import type { SensorKind } from "./units.js";

const list = (text: string) => text.trim().split(/\s+/);

const SENSOR_WORDS: Record<SensorKind, string> = {
  gyroscope: `g w as gy gyr gyro gyros gyroscope gyrometer omega angvel angrate angularvel
    angularvelocity angularrate angularspeed rotationrate rotrate turnrate`,
  accelerometer: `a ac acc acl accl acce accel accelero accelerometer acceleration gf gforce
    specificforce alpha`,
  magnetometer: `m b h mg mag magn magnet magneto magnetometer magnetic magfield magneticfield
    compass field`,
};

export const SENSOR_NAMES = new Map(
  Object.entries(SENSOR_WORDS).flatMap(([kind, words]) =>
    list(words).map((word) => [word, kind as SensorKind] as const),
  ),
);

/** Where a file has a sensor twice, the highest sum of these is used. */
export const PREFERENCES = new Map(
  Object.entries({
    ...{ gf: 2, gforce: 2, total: 2, cal: 1, calibrated: 1 },
    ...{ raw: -1, uncal: -1, uncalibrated: -1, unfilt: -1, filtered: -1, filt: -1 },
    // These usually mean that gravity has been taken out, though in ROS it has not.
    ...{ linear: -3, lin: -3, free: -3, user: -3, dynamic: -3 },
    // Kalibr's name for the acceleration is others' for the angular one.
    alpha: -4,
  }),
);

/** Words that tell no two columns apart. */
export const FILLERS = new Set(list("axis in data value values adc smooth sensor body"));

/** Words that make a column with an axis something other than a raw reading. */
export const OTHER_WORDS = new Set(
  list(`angle angles euler ori orientation attitude q quat quaternion vector pos position vel
    velocity speed gravity grav bias offset covariance cov variance std error delta dv dq inc earth
    world global min max mean rvc p i d f command setpoint motor debug servo gps`),
);

/** The likeliest first. A name may also end in its unit. */
export const TIME_NAMES = [
  /^t$/,
  /headerstamp$/,
  /^time$/,
  /^(timestamp|ts|stamp)$/,
  /^(millis|micros|nanos|ms|us|ns|secs?|seconds|milliseconds|microseconds|nanoseconds)$/,
  /elapsed|epoch|uptime|^ticks?$/,
  /time|stamp|^clock$|^zeit$|^temps$|^tiempo$/,
  /^date$/,
];

/** The second of two columns that hold one time, beside the whole seconds. */
export const WHOLE_SECONDS = /(^|stamp|time|tv)secs?$/;
export const PART_SECONDS = /(?:^|stamp|time|tv)(n|nano|u)secs?$/;

/** A column of this name says which IMU a row is from. */
export const DEVICE_NAME =
  /^((device|imu)(name|id|tag|index|no|number)?|sensor(name|id)|address|mac)$/;
/** One of these may, but may as well number the rows or label an activity. */
export const POSSIBLE_DEVICE_NAME =
  /^(id|sensor|node|unit|name|source|tag|board|chip|dev)$|frameid$/;
