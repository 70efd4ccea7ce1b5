// Files to drop on the page.

import { Bno08x, fromAxisAngle, tapWiring, VirtualClock } from "../../../host/index.js";
import { SimulatedBno08x, stillMotion } from "../../../host/sim/index.js";

export const gpx = (body) => `<?xml version="1.0"?>\n<gpx version="1.1">\n${body}\n</gpx>`;

/** A capture of a device that moves so. By default it lies flat, with its y axis to the east. */
export async function captureOf(
  durationUs,
  motion = stillMotion(fromAxisAngle({ x: 0, y: 0, z: 1 }, -Math.PI / 2)),
) {
  const clock = new VirtualClock({ startUs: 86_400e6 });
  const device = new SimulatedBno08x({ clock, motion, noise: false });
  let text = "";
  const wiring = tapWiring(device.wiring, clock, (line) => (text += line));
  const imu = await Bno08x.open(wiring, { clock });
  await imu.enable("rotationVector", { rateHz: 50 });
  await imu.enable("accelerometer", { rateHz: 50 });
  await clock.sleep(durationUs);
  await imu.close();
  return text;
}

/** One fix a second at each of these northern latitudes, given as `ddmm.mmm`, on one meridian. */
export function nmeaLog(...latitudes) {
  const sentence = (latitude, second) => {
    const body = `GPRMC,12000${second},A,${latitude},N,01131.000,E,2.0,0.0,010626,,`;
    const checksum = Buffer.from(body).reduce((sum, byte) => sum ^ byte);
    return `$${body}*${checksum.toString(16).toUpperCase().padStart(2, "0")}\r\n`;
  };
  return latitudes.map(sentence).join("");
}
