// The simulated chip. Write it from the data sheet and not from the driver, so that each checks the other.

import { SimulatedRegisters } from "tickwork/sim";

const [ID, COMMAND, CONTROL, STATUS, OUTPUTS] = [0x00, 0x01, 0x02, 0x03, 0x04];
const PERIODS_US = [40_000, 10_000, 2500];
const RANGES_G = [2, 8];

/** The options are the acceleration that it feels, in m/s². */
export default function acme100(clock, { x = 0, y = 0, z = 9.80665 } = {}) {
  const chip = new SimulatedRegisters(clock, { values: { [ID]: 0xa1 }, readOnly: [ID, STATUS] });
  const periodUs = () => PERIODS_US[chip.get(CONTROL) & 0x03];
  let dueUs = Infinity;

  chip.onWrite(COMMAND, (command) => {
    if (command !== 0xb6) return;
    chip.set(CONTROL, 0);
    dueUs = Infinity;
  });
  chip.onWrite(CONTROL, (bits) => (dueUs = bits & 0x80 ? clock.nowUs() + periodUs() : Infinity));
  chip.onRead(STATUS, () => {
    if (clock.nowUs() < dueUs) return 0;
    while (dueUs <= clock.nowUs()) dueUs += periodUs();
    const range = 9.80665 * RANGES_G[(chip.get(CONTROL) >> 2) & 1];
    [x, y, z].forEach((value, axis) => {
      const steps = Math.max(-32768, Math.min(32767, Math.round((32768 * value) / range)));
      chip.set(OUTPUTS + 2 * axis, steps, steps >> 8);
    });
    return 1;
  });
  return chip;
}
