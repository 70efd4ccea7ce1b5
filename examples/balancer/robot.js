// The simulated robot: an inverted pendulum on driven wheels, with an IMU on their axle.

import { sensorBoard, mergeBoards } from "tickwork";
import { SimulatedImu, SimulatedPin, SimulatedPlant, SimulatedPwm } from "tickwork/sim";

const GRAVITY = 9.80665;
/** The length of a simple pendulum that falls as fast, in metres. */
const LENGTH = 0.2;
/** At full drive the wheels tend to this many m/s, with this time constant. */
const TOP_SPEED = 1.5;
const MOTOR_SECONDS = 0.25;
/** At this tilt it lies on the floor. */
const FLOOR_TILT = 1.4;
const COUNTS_PER_METRE = 10_000;

function step(state, { duty, reverse }, seconds) {
  // A hand holds it until the motor first turns.
  if (duty > 0) state.isHeld = 0;
  if (state.isHeld) return;
  const { tilt } = state;
  state.acceleration = ((reverse ? -duty : duty) * TOP_SPEED - state.speed) / MOTOR_SECONDS;
  state.speed += state.acceleration * seconds;
  state.position += state.speed * seconds;
  const toppling = GRAVITY * Math.sin(tilt) - state.acceleration * Math.cos(tilt);
  state.tiltRate += (toppling / LENGTH) * seconds;
  state.tilt += state.tiltRate * seconds;
  if (Math.abs(state.tilt) < FLOOR_TILT) return;
  state.tilt = Math.sign(tilt) * FLOOR_TILT;
  state.tiltRate = 0;
}

/** Leaning forwards is a turn about y. Vectors are in the body's axes. */
function describe({ tilt, tiltRate, acceleration }, body) {
  Object.assign(body.orientation, { w: Math.cos(tilt / 2), x: 0, y: Math.sin(tilt / 2), z: 0 });
  Object.assign(body.angularRate, { x: 0, y: tiltRate, z: 0 });
  const [x, z] = [acceleration * Math.cos(tilt), acceleration * Math.sin(tilt)];
  Object.assign(body.linearAcceleration, { x, y: 0, z });
}

/** Each of `shoves` adds `tiltRate`, in rad/s, at `timeUs` after the start. */
export default function robot(clock, { shoves = [] } = {}) {
  const motor = new SimulatedPwm(clock);
  const reverse = new SimulatedPin(clock);
  const plant = new SimulatedPlant(clock, {
    state: { tilt: 0.05, tiltRate: 0, position: 0, speed: 0, acceleration: 0, isHeld: 1 },
    inputs: { duty: motor, reverse },
    step,
  });
  for (const { timeUs, tiltRate } of shoves)
    clock.at(clock.nowUs() + timeUs, () => plant.disturb((state) => (state.tiltRate += tiltRate)));

  const motion = plant.motion(describe);
  const imu = new SimulatedImu({ clock, chip: "icm42688", bus: "spi", motion });
  const encoder = {
    widthBits: 16,
    frequencyHz: TOP_SPEED * COUNTS_PER_METRE,
    read: () => Math.round(plant.state.position * COUNTS_PER_METRE) & 0xffff,
  };
  const parts = { pwm: { motor }, pins: { reverse }, counters: { encoder } };
  return { board: mergeBoards(parts, sensorBoard(imu.wiring)), plant, imu, motor };
}
